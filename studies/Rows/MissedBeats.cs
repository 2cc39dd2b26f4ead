using Biosweep.Signals.Features;

namespace Biosweep.Studies.Rows;

/// <summary>
/// Makes a row of each annotated beat that the detector missed, so that it is stored, split and counted like any other. Such a
/// row has a time and a symbol but no sample. Its features are zeros that nothing learns from.
/// </summary>
internal static class MissedBeats
{
    public const int NoSample = -1;

    /// <summary>The table's rows and the missed beats in order of time, each with its row in the table, if it has one.</summary>
    public static (RowOrigin[] Origins, int[] Rows) Among(FeatureTable table)
    {
        var missed = table.MissedBeats!.Select(beat => (Origin: beat with { Sample = NoSample }, Row: TableBuilder.NoRow));
        var found = table.Rows.Select((origin, row) => (Origin: origin, Row: row));
        var ordered = found.Concat(missed).OrderBy(one => one.Origin.Seconds).ToArray();
        return (Array.ConvertAll(ordered, one => one.Origin), Array.ConvertAll(ordered, one => one.Row));
    }
}
