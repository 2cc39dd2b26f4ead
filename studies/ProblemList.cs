namespace Biosweep.Studies;

/// <summary>Keeps a list of problems readable when many recordings have the same one.</summary>
internal static class ProblemList
{
    private const int MostInFull = 10;

    /// <summary>
    /// Adds problems of one kind. Past the first few only their lines are given, so that they do not bury the other kinds.
    /// </summary>
    public static void AddLike(this List<Problem> problems, IEnumerable<Problem> alike)
    {
        var all = alike.ToList();
        var inFull = all.Count <= MostInFull + 1 ? all.Count : MostInFull;
        problems.AddRange(all.Take(inFull));
        foreach (var file in all.Skip(inFull).GroupBy(problem => Split(problem.Place).File))
        {
            var lines = file.Select(problem => Split(problem.Place).Line).Where(line => line.Length > 0).Distinct().ToList();
            var where = lines.Count > 0 ? $", at lines {string.Join(", ", lines)}" : "";
            problems.Add(new(file.Key, $"The same holds for {file.Count()} more recordings{where}."));
        }
    }

    private static (string File, string Line) Split(string place) =>
        place.LastIndexOf(':') is > 1 and var colon && place[(colon + 1)..].All(char.IsAsciiDigit)
            ? (place[..colon], place[(colon + 1)..])
            : (place, "");
}
