using Biosweep.Studies.StudyFiles.Yaml;

namespace Biosweep.Application.Editing;

/// <summary>A key of a study file, as a form shows it.</summary>
/// <param name="Name">Its path, such as <c>signal.band</c>.</param>
/// <param name="Help">What it means.</param>
/// <param name="Value">Empty if the study does not give it. Several choices are joined by <see cref="Separator"/>.</param>
/// <param name="Write">Gives the study with another value.</param>
internal sealed record StudyField(string Name, string Help, string Value, Func<Node, string, Node> Write)
{
    public const char Separator = '\t';

    public string Key => Name[(Name.LastIndexOf('.') + 1)..];

    /// <summary>The lines of the file that it takes up, from 1; none if it is not there.</summary>
    public (int First, int Last) Lines { get; init; }

    /// <summary>What it can be, each with its meaning; empty if it is typed.</summary>
    public IReadOnlyList<(string Value, string Help)> Choices { get; init; } = [];

    public bool TakesSeveral { get; init; }

    /// <summary>A field that is typed as YAML, except that a list needs no brackets.</summary>
    public static StudyField At(Node study, string help, params string[] path) => new(
        string.Join('.', path),
        help,
        study.At(path) switch
        {
            null => "",
            ListNode { Values: [_, _, ..] or [TextNode] } list => list.Flow()[1..^1],
            TextNode text when Read(text.Text) is TextNode same && same.Text == text.Text => text.Text,
            var other => other.Flow(),
        },
        (root, typed) => root.With(path, Read(typed))!)
    {
        Lines = study.At(path.AsSpan(..^1)).EntryOf(path[^1]) is { } entry ? (entry.Line, LastLine(entry.Value)) : default,
    };

    /// <summary>The same with a choice between these, and what it is now.</summary>
    public StudyField Among(IEnumerable<string> words) =>
        this with { Choices = [.. words.Prepend("").Append(Value).Distinct().Select(word => (word, ""))] };

    // What is not YAML is kept as text, so that the study's own check says what the key takes.
    private static Node? Read(string typed) => string.IsNullOrWhiteSpace(typed) ? null : YamlNodes.Parse($"[{typed}]") switch
    {
        ListNode { Values: [var only] } => only,
        ListNode list => list,
        _ => new TextNode(0, typed.Trim(), IsQuoted: true),
    };

    private static int LastLine(Node node) => node switch
    {
        ListNode { Values: [.., var last] } => LastLine(last),
        MapNode { Entries: [.., var last] } => LastLine(last.Value),
        _ => node.Line,
    };
}

/// <summary>Fields that belong together. Those of a rare group are folded away unless one has a value.</summary>
internal sealed record FieldGroup(string Title, IReadOnlyList<StudyField> Fields, bool IsRare = false);
