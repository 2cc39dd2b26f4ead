using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.OwnFeatures;
using static Biosweep.Wording;

namespace Biosweep.Studies.Planning;

/// <summary>What joining a study's own sets to its rows showed. It is kept in the plan, since results read no values.</summary>
/// <param name="UnmatchedRows">The rows of used recordings that were left out for having no line in a table.</param>
/// <param name="Warnings">On leaks, and on what did not match.</param>
internal sealed record OwnFindings(int UnmatchedRows, IReadOnlyList<Notice> Warnings)
{
    private const int MostRowsSearched = 20_000;

    /// <summary>Of a swept signal, the variant that matches worst.</summary>
    public static OwnFindings Of(Submission submission, GatheredRows gathered, SweepRows[] rows)
    {
        var variant = Enumerable.Range(0, rows.Length).MaxBy(own => gathered.Parts(own).Sum(part => part.Unmatched.Length));
        var unmatched = gathered.Recordings(variant).Zip(gathered.Parts(variant))
            .SelectMany(used => used.Second.Unmatched, (used, row) => Describe(submission.Recordings[used.First.Index], row))
            .ToList();
        List<Notice> warnings = [.. Leaks(submission, gathered.Own, rows[variant]), .. Duplicates(submission, gathered)];
        if (unmatched.Count > 0)
        {
            warnings.Add(new("unmatched", $"Left out {Count(unmatched.Count, submission.Study.Rows.Noun)} of "
                + $"{unmatched.Count + rows[variant].Length} from every trial, for having no complete line in "
                + $"{string.Join(" or ", gathered.Own.Tables.Select(table => table.Name))}: {Few(unmatched)}. "
                + "Nothing is filled in."));
        }

        foreach (var table in gathered.Own.Tables)
        {
            var matched = rows.SelectMany(own => own).Where(row => !row.IsMissed)
                .Select(row => table.Numbers[gathered.Own.LineOf(table, row.Recording, row.Origin)]);
            var spare = gathered.Recordings(0).SelectMany(used => table.LinesOf(used.Index), (_, line) => table.Numbers[line])
                .Except(matched).Order().Select(number => $"{number}").ToList();
            if (spare.Count > 0)
            {
                warnings.Add(new("unmatched", $"The study has no {submission.Study.Rows.Noun} at the place of "
                    + $"{Count(spare.Count, "line")} of the table {table.Name} ({Few(spare)})."));
            }
        }

        return new(unmatched.Count, warnings);
    }

    private static string Describe(PinnedRecording recording, RowOrigin row) => double.IsNaN(row.Seconds)
        ? Sentence.Of($"{recording.File} at sample {row.Sample}")
        : Sentence.Of($"{recording.File} at {row.Seconds:0.###} s");

    // With signals at hand, their samples tell.
    private static IEnumerable<Notice> Duplicates(Submission submission, GatheredRows gathered) =>
        from table in gathered.Own.Tables.Take(submission.Study.ReadsSignals ? 0 : 1)
        let twins = gathered.Recordings(0).GroupBy(used => table.FingerprintOf(used.Index))
            .Where(alike => alike.Key is not null && alike.Count() > 1)
            .Select(alike => string.Join(" = ", alike.Take(3).Select(used => submission.Recordings[used.Index].File)))
            .ToList()
        where twins.Count > 0
        select new Notice("duplicate", $"Some recordings have the very same values in {table.Name}: {Few(twins)}. If they are "
            + "copies, a model may be tested on what it learned from. Remove them.");

    private static IEnumerable<Notice> Leaks(Submission submission, OwnValues own, SweepRows all)
    {
        var (study, names) = (submission.Study, submission.Study.KnownClasses);
        SweepRow[] rows =
        [
            .. all.Where(row => row.IsComplete).GroupBy(row => row.Class).SelectMany(alike =>
                alike.Chunk(1 + (alike.Count() * names.Count / MostRowsSearched)).Select(run => run[0])),
        ];
        var labels = Array.ConvertAll(rows, row => row.Class);
        var subjects = rows.Select(row => submission.Recordings[row.Recording])
            .DistinctBy(one => (one.Site, one.Subject)).Count();
        return from feature in study.OwnSets.SelectMany(FeaturesOf).DistinctBy(feature => feature.Name)
               let told = LabelLeak.Find(feature.Values, labels, names.Count, subjects)
               where told.Length > 0
               group feature.Name by told.Length == names.Count ? "the classes apart"
                   : $"{Few(told.Select(label => names[label].Name))} from the other classes" into alike
               select new Notice("leak", $"{Few(alike)} {(alike.Count() > 1 ? "each tell" : "tells")} {alike.Key} alone, almost "
                   + "without error. If that follows from the label or was measured knowing it, the figures mean nothing: "
                   + "remove it.");

        // A column's categories are one feature, though a model sees an indicator for each.
        IEnumerable<(string Name, double[] Values)> FeaturesOf(string set)
        {
            var values = own.ValuesOf(set, [.. rows]);
            return OwnSetNames.IsColumn(set) && values.Columns > 1
                ? [(set, [.. rows.Select((_, row) => (double)values.Row(row).IndexOf(1))])]
                : own.ColumnsOf(set).Select((name, column) => (name, values.TakeColumns([column]).Values.ToArray()));
        }
    }
}
