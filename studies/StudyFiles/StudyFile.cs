namespace Biosweep.Studies.StudyFiles;

/// <summary>A study, and where in its file each part was written.</summary>
internal sealed class StudyFile(string path, Study study, IReadOnlyDictionary<string, string> places)
{
    public string Path => path;

    public Study Study => study;

    /// <summary>The tables that the study names, as it spells their paths, each with the place where it does.</summary>
    public IEnumerable<(string Name, string Place)> NamedFiles =>
    [
        .. from source in study.Data.Index()
           where source.Item.Subjects is not null
           select (source.Item.Subjects, PlaceOf($"data.{source.Index}.subjects")),
        .. study.UsedTables.Select(table => (table.Value, PlaceOf("tables"))),
    ];

    /// <summary>
    /// The place of a key such as <c>split</c>, <c>data.0.where</c> or <c>models.1</c>, as <c>study.yaml:12</c>. Numbers index
    /// the study's lists. A key that was not written has the place of its parent, or else of the file.
    /// </summary>
    public string PlaceOf(string key) =>
        places.TryGetValue(key, out var place) ? place : PlaceOf(key[..Math.Max(0, key.LastIndexOf('.'))]);

    /// <summary>Gives their lines to the problems that an experiment found, whose places are keys.</summary>
    public IReadOnlyList<Problem> Locate(IEnumerable<Problem> problems) =>
        [.. problems.Select(problem => problem.Place.Length > 0 ? problem with { Place = PlaceOf(problem.Place) } : problem)];
}
