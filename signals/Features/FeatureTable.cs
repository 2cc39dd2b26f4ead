namespace Biosweep.Signals.Features;

/// <summary>One recording's features. Every value is finite.</summary>
/// <param name="Rows">Where each row came from, in order of time.</param>
/// <param name="Blocks">The values, a block for each set of the recipe.</param>
public sealed record FeatureTable(IReadOnlyList<RowOrigin> Rows, IReadOnlyList<FeatureBlock> Blocks)
{
    /// <summary>Whether the beats were found by the detector, as they are in a recording with no annotations.</summary>
    public bool BeatsDetected { get; init; }

    /// <summary>The events that gave no row.</summary>
    internal DroppedEvents DroppedEvents { get; init; }

    /// <summary>The chosen channels that never change. Only sets that keep flat rows leave any.</summary>
    internal int FlatChannels { get; init; }

    /// <summary>Sentences on what was left out or filled in.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// The annotated beats in the crop that no detected beat matched; null unless detected beats were matched to annotated ones.
    /// Where it is not null, a row with no symbol is an extra beat, and there may be no row at all.
    /// </summary>
    internal IReadOnlyList<RowOrigin>? MissedBeats { get; init; }
}

/// <summary>The values of one feature set.</summary>
/// <param name="Set">The set's name, as the recipe gave it.</param>
/// <param name="Names">
/// The names of one channel's features, such as <c>sodp.q1</c>. For <c>covariance</c>, whose features are of all the channels
/// together, those of the whole row.
/// </param>
/// <param name="Values">Row after row; within a row, the named features of each channel in turn.</param>
public sealed record FeatureBlock(string Set, IReadOnlyList<string> Names, ReadOnlyMemory<double> Values)
{
    /// <summary>The named columns among the values of those that are <paramref name="offered"/>.</summary>
    internal static FeatureBlock Select(string set, IReadOnlyList<string> names, string[] offered, ReadOnlySpan<double> all)
    {
        var values = new double[all.Length / offered.Length * names.Count];
        for (var column = 0; column < names.Count; column++)
        {
            var from = Array.IndexOf(offered, names[column]);
            for (var to = column; to < values.Length; to += names.Count, from += offered.Length)
            {
                values[to] = all[from];
            }
        }

        return new(set, names, values);
    }
}

/// <summary>The place of a row in its recording.</summary>
/// <param name="Seconds">The start of the window, or the time of the beat.</param>
/// <param name="Sample">The same, as a sample of the first chosen channel at the file's own rate.</param>
/// <param name="Symbol">An annotated beat's symbol or an event's label, and otherwise null.</param>
public readonly record struct RowOrigin(double Seconds, int Sample, string? Symbol)
{
    /// <summary>1 in the recording's first event of this label, 2 in the next; 0 without events.</summary>
    internal int Occurrence { get; init; }
}

/// <summary>Counts of the events that gave no row.</summary>
/// <param name="OtherLabel">Their label was not among those to keep.</param>
/// <param name="TooShort">After trimming, they were shorter than the window or, with no window, than a set needs.</param>
/// <param name="Outside">They lay outside the crop, in a gap, or beyond the signal.</param>
internal readonly record struct DroppedEvents(int OtherLabel, int TooShort, int Outside);
