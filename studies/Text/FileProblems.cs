namespace Biosweep.Studies.Text;

/// <summary>
/// Gathers what is wrong with one file, so that the user hears all of it at once and in the order of its lines.
/// </summary>
internal sealed class FileProblems(string path)
{
    private const int MostListed = 100;

    private readonly List<(int Line, string Message)> _found = [];
    private readonly string _name = ShortName(path);

    public int Count => _found.Count;

    /// <summary>Such as <c>study.yaml:12</c>. Line 0 stands for the whole file.</summary>
    public string PlaceOf(int line) => line > 0 ? $"{_name}:{line}" : _name;

    public void Add(int line, string message) => _found.Add((line, message));

    public void CopyTo(List<Problem> problems)
    {
        var all = _found.Count == 0 ? [] : Sorted();
        problems.AddRange(all.Take(MostListed));
        if (all.Count > MostListed)
        {
            problems.Add(new(_name, $"It has {all.Count - MostListed} more problems, which are not listed."));
        }
    }

    private List<Problem> Sorted() =>
        [.. _found.Distinct().OrderBy(found => found.Line).Select(found => new Problem(PlaceOf(found.Line), found.Message))];

    private static string ShortName(string path) =>
        Path.IsPathRooted(path) && Path.GetRelativePath(".", path) is var relative && relative.Length < path.Length
        && !relative.StartsWith("..", StringComparison.Ordinal)
            ? relative
            : path;
}
