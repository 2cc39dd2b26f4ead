using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Submitting;

/// <summary>A source's <c>where</c> and <c>site</c>.</summary>
internal static class SourceFilter
{
    /// <summary>Whether each recording is kept. A value that matches nothing is a slip, and is refused.</summary>
    public static List<bool> Keeps(DataSource source, List<ListedRecording> all, string place, List<Problem> problems)
    {
        var before = problems.Count;
        var tests = new Dictionary<string, IReadOnlyList<string>>(source.Where);
        if (source.Site is { } site)
        {
            tests.TryAdd(Column.Site, [site]);
        }

        var kept = all.ConvertAll(_ => true);
        foreach (var (column, values) in all.Count > 0 ? tests : [])
        {
            var cells = all.ConvertAll(candidate => candidate.Cell(column));
            if (cells.All(cell => cell is null))
            {
                var known = all.SelectMany(candidate => candidate.ColumnNames);
                problems.Add(new(place, $"The recordings have no column {column}. {Spelling.Hint(column, known)}"));
                continue;
            }

            var folded = cells.ConvertAll(cell => Spelling.Fold(cell ?? ""));
            problems.AddRange(values.Where(value => !folded.Contains(Spelling.Fold(value)))
                .Select(value => new Problem(
                    place, $"No recording has {column} {value}. {Spelling.Hint(value, cells.OfType<string>())}")));
            var wanted = values.Select(Spelling.Fold).ToHashSet();
            kept = [.. kept.Select((keep, i) => keep && wanted.Contains(folded[i]))];
        }

        if (all.Count > 0 && problems.Count == before && !kept.Contains(true))
        {
            problems.Add(new(place, "No recording meets all of these conditions."));
        }

        return kept;
    }
}
