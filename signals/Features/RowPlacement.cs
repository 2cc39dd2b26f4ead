using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>The rows of a recording before their features: where each lies, and which samples of each channel it takes.</summary>
/// <param name="noun">What a row is, for messages.</param>
/// <param name="channels">The chosen channels.</param>
/// <param name="lengths">For each channel, the samples in a row that does not have its own.</param>
/// <param name="width">The numbers that a row will take.</param>
internal sealed class RowPlacement(string noun, IReadOnlyList<PreparedChannel> channels, int[] lengths, long width)
{
    // Above the shapes of 14 days of beats in three leads. A row's place takes memory too, however few its values.
    private const int MostValues = 1 << 30, MostRows = 1 << 25;

    private readonly PreparedChannel[] _channels = [.. channels];
    private readonly List<Overlap> _overlaps = [];
    private readonly List<int> _starts = [];
    private readonly List<int[]> _lengths = [];
    private readonly int[] _candidate = new int[channels.Count];
    private int _flat;
    private double _firstFlat;

    public string Noun => noun;

    public List<RowOrigin> Origins { get; } = [];

    public int Count => Origins.Count;

    public IReadOnlyList<PreparedChannel> Channels => _channels;

    /// <summary>Whether a row that is flat in some channel stays.</summary>
    public bool KeepsFlat { get; init; }

    /// <summary>Follows a sentence on flat rows, to name the sets that they are left out for.</summary>
    public string FlatCause { get; init; } = "";

    /// <summary>The samples of the longest row, over all its channels.</summary>
    public long MostSamples => _lengths.Distinct().Max(own => own.Sum(length => (long)length));

    public int Length(int row, int channel) => _lengths[row][channel];

    public (Stretch Stretch, int Start, int Length) Locate(int row, int channel) =>
        (_overlaps[row].Stretches[channel], Start(row, channel), Length(row, channel));

    /// <summary>A row's samples of one channel, or so many from its start. They last until that channel is read again.</summary>
    public ReadOnlyMemory<double> Read(int row, int channel, int? length = null) =>
        _overlaps[row].Stretches[channel].Read(Start(row, channel), length ?? Length(row, channel));

    public bool HaveSameLengths(int row, int other) =>
        _lengths[row] == _lengths[other] || _lengths[row].AsSpan().SequenceEqual(_lengths[other]);

    /// <summary>Whether a row starts so many samples after the row before, in each channel, with no gap between.</summary>
    public bool Follows(int row, int[] strides)
    {
        var follows = ReferenceEquals(_overlaps[row], _overlaps[row - 1]);
        for (var channel = 0; channel < strides.Length; channel++)
        {
            follows &= Start(row, channel) - Start(row - 1, channel) == strides[channel];
        }

        return follows;
    }

    public void Reserve(int rows)
    {
        Origins.EnsureCapacity(rows);
        _overlaps.EnsureCapacity(rows);
        _lengths.EnsureCapacity(rows);
        _starts.EnsureCapacity(rows * lengths.Length);
    }

    /// <summary>Adds a row, unless it does not fit or is flat in some channel.</summary>
    /// <param name="origin">The instant that the row is taken at.</param>
    /// <param name="overlap">The overlap that holds the instant.</param>
    /// <param name="place">The instant among the first stretch's prepared samples.</param>
    /// <param name="before">The samples to take before it.</param>
    public bool TryAdd(RowOrigin origin, Overlap overlap, int place, int before)
    {
        for (var i = 0; i < lengths.Length; i++)
        {
            // Channels that share a clock take the same place, which rounding a time might not give them.
            var (channel, stretch) = (_channels[i], overlap.Stretches[i]);
            var inStep = i == 0 || (channel.Clock == _channels[0].Clock && stretch.Seconds == overlap.Stretches[0].Seconds);
            _candidate[i] = (inStep ? place : channel.Place((origin.Seconds - stretch.Seconds) * channel.SourceRate)) - before;
            if (_candidate[i] < 0 || lengths[i] > stretch.Length - _candidate[i])
            {
                return false;
            }
        }

        return TryAdd(origin, overlap, _candidate);
    }

    /// <summary>Adds a row that starts at these places of the overlap's stretches, unless it is flat in some channel.</summary>
    public bool TryAdd(RowOrigin origin, Overlap overlap, int[] starts, int[]? ownLengths = null)
    {
        ownLengths ??= lengths;
        for (var i = 0; !KeepsFlat && i < lengths.Length; i++)
        {
            if (_channels[i].IsFlat(overlap.Stretches[i], starts[i], ownLengths[i]))
            {
                _firstFlat = _flat++ == 0 ? origin.Seconds : _firstFlat;
                return false;
            }
        }

        if ((Count + 1) * width > MostValues || Count == MostRows)
        {
            throw new UnusableSignalException($"It has more than {Count} {noun}s, too many to hold; choose a shorter duration.");
        }

        Origins.Add(origin);
        _overlaps.Add(overlap);
        _lengths.Add(ownLengths);
        _starts.AddRange(starts.AsSpan());
        return true;
    }

    /// <summary>Reports the flat rows, and refuses a recording that has no others.</summary>
    /// <param name="warnings">Receives the report.</param>
    /// <param name="noneFits">Gives the reason, should no row have fitted.</param>
    public void Finish(List<string> warnings, Func<string> noneFits)
    {
        if (Count == 0)
        {
            throw new UnusableSignalException(_flat > 0 ? $"It is flat in every {noun}.{FlatCause}" : noneFits());
        }

        if (_flat > 0)
        {
            warnings.Add(Sentence.Of(
                $"Left out {Wording.Count(_flat, $"flat {noun}")}, the first at {_firstFlat:0.###} s.{FlatCause}"));
        }
    }

    private int Start(int row, int channel) => _starts[(row * lengths.Length) + channel];
}
