using Biosweep.Grains.Studies;

namespace Biosweep.Client.Studies;

internal static class ProblemList
{
    private const int Spelt = 10;

    /// <summary>Adds problems of one kind. Past the first few only their lines are given, so that they do not bury the other kinds.</summary>
    public static void AddLike(this List<Problem> problems, IEnumerable<Problem> alike)
    {
        var all = alike.ToList();
        problems.AddRange(all.Count <= Spelt + 1 ? all : all.Take(Spelt));
        foreach (var file in all.Skip(all.Count <= Spelt + 1 ? all.Count : Spelt).GroupBy(problem => Split(problem.Place).File))
        {
            var lines = string.Join(", ", file.Select(problem => Split(problem.Place).Line).Where(line => line.Length > 0).Distinct());
            problems.Add(new(file.Key, $"The same holds for {file.Count()} more recordings{(lines.Length > 0 ? $", at lines {lines}" : "")}."));
        }
    }

    /// <summary>A sentence that offers the nearest right spelling, or else lists what there is.</summary>
    public static string Hint(string typed, IEnumerable<string> known)
    {
        var all = known.Distinct().Order(StringComparer.Ordinal).ToList();
        return Spelling.Nearest(typed, all) is { } nearest ? $"Did you mean {nearest}?"
            : all.Count == 0 ? "There are none."
            : $"There are: {string.Join(", ", all.Take(20))}{(all.Count > 20 ? " and more" : "")}.";
    }

    private static (string File, string Line) Split(string place) =>
        place.LastIndexOf(':') is > 1 and var colon && place[(colon + 1)..].All(char.IsAsciiDigit) ? (place[..colon], place[(colon + 1)..]) : (place, "");
}
