using Biosweep.Signals.Filters;
using static System.FormattableString;

namespace Biosweep.Signals.Features;

/// <summary>The rows of a recording before their features: where each lies, and each channel's samples for it.</summary>
/// <param name="noun">What a row is, for messages.</param>
/// <param name="width">The numbers that a row will take.</param>
internal sealed class RowCuts(string noun, long width)
{
    private const int MostValues = 1 << 28;

    private int _flat;
    private double _firstFlat;

    public string Noun => noun;

    public List<RowOrigin> Origins { get; } = [];

    /// <summary>For each row, a cut of each channel.</summary>
    public List<Cut[]> Cuts { get; } = [];

    /// <summary>Adds a row, unless it does not fit (null) or is flat in some channel.</summary>
    public bool TryAdd(RowOrigin origin, Cut[]? cuts)
    {
        if (cuts is null)
        {
            return false;
        }

        foreach (var cut in cuts)
        {
            if (cut.IsFlat)
            {
                _firstFlat = _flat++ == 0 ? origin.Seconds : _firstFlat;
                return false;
            }
        }

        if ((Origins.Count + 1) * width > MostValues)
        {
            throw new UnusableSignalException($"It has more than {Origins.Count} {noun}s, too many to hold; choose a shorter duration.");
        }

        Origins.Add(origin);
        Cuts.Add(cuts);
        return true;
    }

    /// <summary>Reports the flat rows, and refuses a recording that has no others.</summary>
    /// <param name="warnings">Receives the report.</param>
    /// <param name="noneFits">The reason to give if no row fitted.</param>
    public void Finish(List<string> warnings, string noneFits)
    {
        if (Origins.Count == 0)
        {
            throw new UnusableSignalException(_flat > 0 ? $"It is flat in every {noun}." : noneFits);
        }

        if (_flat > 0)
        {
            warnings.Add(Invariant($"Left out {Wording.Count(_flat, $"flat {noun}")}, the first at {_firstFlat:0.###} s."));
        }
    }
}
