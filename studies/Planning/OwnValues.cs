using System.IO.Hashing;
using System.Runtime.InteropServices;
using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.OwnFeatures;
using Biosweep.Studies.Rows;

namespace Biosweep.Studies.Planning;

/// <summary>
/// The values of a study's own sets. Nothing is stored for them but the researcher's tables: a row's values are looked up there,
/// and a row that a table lacks is left out of every trial.
/// </summary>
internal sealed class OwnValues(Submission submission, IReadOnlyList<OwnTable> tables)
{
    /// <summary>Times may be rounded to milliseconds.</summary>
    private const double Rounding = 0.00051;

    // Under half a step, so that no window takes its neighbour's line.
    private readonly double _tolerance = Math.Min(Rounding, 0.49 * submission.Study.Signal.Step ?? Rounding);

    public IReadOnlyList<OwnTable> Tables => tables;

    /// <summary>A recording's rows in a study that reads no signal: its lines, or else one row.</summary>
    public RecordingRows RowsOf(int recording)
    {
        var (pinned, table) = (submission.Recordings[recording], tables.OrderBy(one => one.Key == RowKey.None).FirstOrDefault());
        int[] lines = [.. table?.LinesOf(recording) ?? []];
        RowOrigin[] origins = lines.Length == 0 ? [new(0, 0, null)] : Array.ConvertAll(lines, table!.OriginOf);

        // A file that a manifest lists twice has the same lines both times, and so is found to be a duplicate.
        var identity = lines is [var first, ..] ? $"{table!.Numbers[first]}" : $"{pinned.Site}/{pinned.File}/{recording}";
        return new() { Facts = new(0, 0, [], identity, []), Origins = origins, Classes = new int[origins.Length] };
    }

    /// <summary>A recording's rows without those for which a table has no line.</summary>
    public RecordingRows Matched(int recording, RecordingRows rows)
    {
        var lacking = Array.ConvertAll(tables.Count == 0 ? [] : rows.Origins, row => row.Sample == MissedBeats.NoSample ? null
            : tables.FirstOrDefault(table => LineOf(table, recording, row) < 0));
        if (Array.Find(lacking, table => table is not null) is not { } first)
        {
            return rows;
        }

        var kept = Array.FindAll(Indexes.UpTo(lacking.Length), row => lacking[row] is null);
        var salt = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(kept.AsSpan()));
        return Array.TrueForAll(kept, row => rows.Origins[row].Sample == MissedBeats.NoSample)
            ? new()
            {
                Fault = $"The table {first.Name} has no complete line for "
            + $"{(first.LinesOf(recording).Any() ? "any of its rows" : "it")}."
            }
            : rows with
            {
                Origins = Array.ConvertAll(kept, row => rows.Origins[row]),
                Classes = Indexes.Pick(rows.Classes, kept),
                Digests = Array.ConvertAll(rows.Digests, digest => digest ^ salt),
                Chunks = TableChunk.Take(rows.Chunks, kept),
                Unmatched = [.. rows.Origins.Where((_, row) => lacking[row] is not null)],
            };
    }

    /// <summary>The index of a row's line in a table, or −1.</summary>
    public int LineOf(OwnTable table, int recording, RowOrigin row) => table.Find(recording, row, _tolerance);

    public IReadOnlyList<string> ColumnsOf(string set) => OwnSetNames.IsColumn(set)
        ? ColumnOf(set).Names
        : Array.ConvertAll(TableOf(set).ColumnsOf(set), column => TableOf(set).Columns[column]);

    /// <summary>A set's values for matched rows. A missed beat has zeros, as in every set.</summary>
    public Matrix ValuesOf(string set, SweepRows rows)
    {
        var values = new Matrix(rows.Length, ColumnsOf(set).Count);
        if (OwnSetNames.IsColumn(set))
        {
            var byRecording = submission.Recordings.Select(ColumnOf(set).ValuesOf).ToList();
            for (var i = 0; i < rows.Length; i++)
            {
                byRecording[rows[i].Recording].CopyTo(values.Row(i));
            }

            return values;
        }

        var (table, columns) = (TableOf(set), TableOf(set).ColumnsOf(set));
        foreach (var (i, row) in rows.Index().Where(row => !row.Item.IsMissed))
        {
            var line = LineOf(table, row.Recording, row.Origin);
            for (var column = 0; column < columns.Length; column++)
            {
                values.Row(i)[column] = table.Values[line, columns[column]];
            }
        }

        return values;
    }

    private OwnTable TableOf(string set) => tables.First(table => table.Name == OwnSetNames.SourceOf(set));

    private ColumnFeature ColumnOf(string set) =>
        new(set, submission.Recordings.Where(recording => RowRecipe.IsWanted(submission.Study, recording)));
}
