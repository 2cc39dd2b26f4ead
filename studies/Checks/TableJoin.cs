using Biosweep.Studies.OwnFeatures;
using Biosweep.Studies.Text;
using static Biosweep.Wording;

namespace Biosweep.Studies.Checks;

/// <summary>
/// Gives each line of a table of features to its recording. Warnings name lines by their numbers, since they are stored, and a
/// line that matches nothing may be of someone who has withdrawn.
/// </summary>
internal sealed class TableJoin(FeatureSheet sheet, Study study, List<Problem> problems, List<Notice> notices)
{
    private readonly FileProblems _faults = new(sheet.Path);
    private readonly string _file = Path.GetFileName(sheet.Path);

    /// <summary>The table with the lines of the recordings that are pinned.</summary>
    /// <param name="listed">All the recordings that the study's sources keep.</param>
    /// <param name="pinned">Those of them that the submission has, in its order.</param>
    public OwnTable Run(List<ListedRecording> listed, List<ListedRecording> pinned)
    {
        var byFile = LinesByFile(listed);
        var (lines, starts, incomplete) = (new List<int>(), new List<int> { 0 }, new SortedSet<int>());
        List<(int First, int Second, string File)> repeats = [];
        foreach (var one in pinned)
        {
            var own = one.Entry.Label is { } label && study.ClassOf(label) < 0 ? []
                : one.Source.Recordings == sheet.Path && one.Lines is not null ? one.Lines
                : byFile.GetValueOrDefault(KeyOf(one.Site, one.Entry.File), []);
            var sorted = own.OrderBy(line => sheet.Lines[line].Place).ToList();
            repeats.AddRange(sorted.Select(line => sheet.Lines[line]).Zip(sorted.Skip(1).Select(line => sheet.Lines[line]))
                .Where(pair => pair.First.Place == pair.Second.Place)
                .Select(pair => (pair.First.Number, pair.Second.Number, one.Entry.File)));
            incomplete.UnionWith(sorted.Where(line => !IsComplete(line)));
            lines.AddRange(sorted.Where(IsComplete));
            starts.Add(lines.Count);
        }

        RefuseRepeats(repeats);
        var blanks = sheet.Columns.Where((_, column) => incomplete.Any(line => double.IsNaN(sheet.Values[line, column])));
        if (incomplete.Count > 0)
        {
            notices.Add(new("unmatched", $"In {_file}, {Lines(incomplete)} left out for a blank or infinite value in "
                + $"{Few(blanks.DefaultIfEmpty("the time"))}. Nothing is filled in: mend those, or leave the feature out."));
        }

        if (lines.Count == 0 && pinned.Count > 0)
        {
            _faults.Add(0, incomplete.Count > 0 ? $"Every line has a blank, in {Few(blanks.DefaultIfEmpty("the time"))}."
                : $"No line is of a recording of the study. The table has "
                + $"{Few(sheet.Lines.Select(line => NameOf(line.Site, line.File)).Distinct())}, "
                + $"and the study {Few(pinned.Select(one => NameOf(one.Site, one.Entry.File)))}.");
        }

        _faults.CopyTo(problems);
        return new(
            sheet.Name, sheet.Key, sheet.Columns, [.. starts], [.. lines.Select(line => sheet.Lines[line].Number)],
            [.. lines.Select(line => sheet.Lines[line].Place)], sheet.Values.TakeRows([.. lines]));
    }

    private static string Tidy(string file)
    {
        // CSV guards a name that looks like a formula with an apostrophe, and a Mac spells accents in its own way.
        file = Accents.Compose(file is ['\'', '=' or '+' or '-' or '@', ..] ? file[1..] : file).Replace('\\', '/');
        return file.StartsWith("./", StringComparison.Ordinal) ? file[2..] : file;
    }

    // Two sources may also list one file, which is then a duplicate. A file that is not read is known only by its subject.
    private static bool AreUnlike(IEnumerable<ListedRecording> namesakes) =>
        namesakes.DistinctBy(one => one.Origin).DistinctBy(one => one.Entry.Content?.Hash ?? one.Entry.Subject).Skip(1).Any();

    private string KeyOf(string? site, string file) =>
        $"{(sheet.Lines[0].Site is null ? "" : Spelling.Fold(site!))}\n{Tidy(file)}";

    private string NameOf(string? site, string file) => Spelling.Quote(file) + (sheet.Lines[0].Site is null ? "" : $" of {site}");

    private bool IsComplete(int line) => !double.IsNaN(sheet.Lines[line].Place) && !sheet.Values.Row(line).Contains(double.NaN);

    private string Lines(SortedSet<int> lines) =>
        $"{Count(lines.Count, "line")} ({Few(lines.Select(line => $"{sheet.Lines[line].Number}"))}) "
            + $"{(lines.Count == 1 ? "was" : "were")}";

    private Dictionary<string, List<int>> LinesByFile(List<ListedRecording> listed)
    {
        var recordings = listed.Where(one => one.Source.Recordings != sheet.Path || one.Lines is null)
            .ToLookup(one => KeyOf(one.Site, one.Entry.File));
        var written = Enumerable.Range(0, recordings.Count == 0 ? 0 : sheet.Lines.Count)
            .GroupBy(line => (sheet.Lines[line].Site, sheet.Lines[line].File))
            .ToLookup(lines => KeyOf(lines.Key.Site, lines.Key.File));
        var (byFile, foreign) = (new Dictionary<string, List<int>>(), new SortedSet<int>());
        foreach (var lines in written.SelectMany(spellings => spellings))
        {
            // A script often writes a longer path than the manifest has.
            var parts = Tidy(lines.Key.File).Split('/');
            var key = parts.Select((_, first) => KeyOf(lines.Key.Site, string.Join('/', parts[first..])))
                .Where((own, first) => first == 0 || !written.Contains(own))
                .FirstOrDefault(recordings.Contains);
            if (key is null)
            {
                foreign.UnionWith(lines);
            }
            else if (recordings[key].Select(one => one.Site).Distinct().ToList() is [_, _, ..] sites)
            {
                _faults.Add(
                    sheet.Lines[lines.First()].Number, $"The sites {Few(sites)} each have {Spelling.Quote(lines.Key.File)}. "
                    + "Add a site column, to say whose line this is.");
            }
            else if (AreUnlike(recordings[key]))
            {
                _faults.Add(
                    sheet.Lines[lines.First()].Number,
                    $"Several sources have a {Spelling.Quote(lines.Key.File)}, and those are different recordings. Give each "
                    + "source its own 'site' and the table a site column, or give the files different names.");
            }
            else
            {
                byFile[key] = [.. byFile.GetValueOrDefault(key, []), .. lines];
            }
        }

        if (foreign.Count > 0)
        {
            notices.Add(new("unmatched", $"In {_file}, {Lines(foreign)} not used, being of no recording that the study has."));
        }

        return byFile;
    }

    // They nearly always have one cause, so only the first is spelt out.
    private void RefuseRepeats(List<(int First, int Second, string File)> repeats)
    {
        if (repeats is not [var (first, second, file), ..])
        {
            return;
        }

        var advice = sheet.Key != RowKey.None
                ? ", at the same place. Keep one line for each row: put the channels' features side by side, "
                    + "and of a swept signal keep the lines of one setting."
            : study.Rows.Kind == RowKind.Recording
                ? ", and the study has one row for each recording. Keep one line, or add 'window', 'events' or 'beats'."
            : $". Add a column {Column.Start} or sample, to say which row each is of.";
        var more = repeats.Skip(1).Select(repeat => $"{repeat.Second}").ToList();
        _faults.Add(second, $"This line and line {first} are both of {Spelling.Quote(file)}{advice}"
            + (more is [] ? "" : $" The same holds for {Count(more.Count, "more line")} ({Few(more)})."));
    }
}
