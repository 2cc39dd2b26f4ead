namespace Biosweep.Studies;

/// <summary>The names of a manifest's columns.</summary>
internal static class Column
{
    public const string File = "file";
    public const string Subject = "subject";
    public const string Label = "label";
    public const string Site = "site";
    public const string Rate = "rate_hz";
    public const string Annotations = "annotations";
    public const string Start = "start_s";
    public const string End = "end_s";

    /// <summary>Not a column of the manifest but of rows: 1 in a recording's first event of a label, 2 in the next.</summary>
    public const string Occurrence = "occurrence";

    public static IReadOnlyList<string> Known { get; } = [File, Subject, Label, Site, Rate, Annotations];
}
