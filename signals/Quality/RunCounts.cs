namespace Biosweep.Signals.Quality;

/// <summary>Counts how a channel moves from one run of equal values to the next. Missing samples are skipped.</summary>
/// <param name="briefBelow">A run of fewer samples than this is brief.</param>
internal sealed class RunCounts(double briefBelow)
{
    private double _value = double.NaN;
    private double _step;
    private long _riseBits;
    private int _runStart;
    private bool _afterBrief;

    public int Samples { get; private set; }

    public int Rises { get; private set; }

    /// <summary>The rises as large as the rise before.</summary>
    public int EvenRises { get; private set; }

    public int Falls { get; private set; }

    /// <summary>The falls that follow a fall.</summary>
    public int RepeatedFalls { get; private set; }

    /// <summary>The falls that follow two brief runs. A lone pulse has none.</summary>
    public int QuickFalls { get; private set; }

    /// <summary>Not counting the first and last, which the recording's ends may have cut short.</summary>
    public int BriefRuns { get; private set; }

    public void Add(ReadOnlySpan<double> block)
    {
        foreach (var value in block)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            if (value != _value)
            {
                StartRun(value);
            }

            Samples++;
        }
    }

    // With no branch, since noise would mispredict every other.
    private void StartRun(double value)
    {
        var (step, brief) = (value - _value, _runStart > 0 & Samples - _runStart < briefBelow);
        var (rises, falls) = (step > 0, step < 0);
        Rises += rises ? 1 : 0;
        EvenRises += rises & Math.Abs(step - BitConverter.Int64BitsToDouble(_riseBits)) <= 0.01 * step ? 1 : 0;
        _riseBits ^= (_riseBits ^ BitConverter.DoubleToInt64Bits(step)) & -(rises ? 1L : 0L);
        Falls += falls ? 1 : 0;
        RepeatedFalls += falls & _step < 0 ? 1 : 0;
        QuickFalls += falls & brief & _afterBrief ? 1 : 0;
        BriefRuns += brief ? 1 : 0;
        (_value, _step, _runStart, _afterBrief) = (value, step, Samples, brief);
    }
}
