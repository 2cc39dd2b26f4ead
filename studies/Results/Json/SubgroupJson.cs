namespace Biosweep.Studies.Results.Json;

/// <summary>The headline on the test rows with one value of a column.</summary>
internal sealed record SubgroupJson(int Rows, int Subjects, bool Small, ScoreJson Pooled)
{
    /// <summary>By column and then by value; null where the study asks for none.</summary>
    public static Dictionary<string, Dictionary<string, SubgroupJson>>? Of(IReadOnlyList<Subgroups> columns, Study study) =>
        columns is [] ? null : columns.ToDictionary(column => column.Column, column => column.Groups.ToDictionary(
            group => group.Value,
            group => new SubgroupJson(
                group.Score.Confusion.Total, group.Score.Subjects, group.IsSmall, ScoreJson.Of(group.Score, study))));
}
