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

    public static IReadOnlyList<string> Known { get; } = [File, Subject, Label, Site, Rate, Annotations];
}
