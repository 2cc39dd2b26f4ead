using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles.Yaml;

/// <summary>A value in a YAML file, and the line where it starts.</summary>
internal abstract record Node(int Line)
{
    /// <summary>The items of a list. Any other value stands for a list of one.</summary>
    public IReadOnlyList<Node> Items => this switch
    {
        ListNode list => list.Values,
        TextNode { IsBlank: true } => [],
        _ => [this],
    };

    /// <summary>The value as a message names it.</summary>
    public string Shown => this switch
    {
        TextNode { Text.Length: 0 } => "empty",
        TextNode text => Spelling.Quote(text.Text),
        ListNode => "a list",
        _ => "a map",
    };
}

/// <summary>A scalar, as it was typed: only the key that it belongs to says whether it is a number, a flag or a name.</summary>
internal sealed record TextNode(int Line, string Text, bool IsQuoted) : Node(Line)
{
    public bool IsBlank => !IsQuoted && Text.Length == 0;

    /// <summary>Whether YAML would call it null.</summary>
    public bool IsNull => !IsQuoted && Text is "" or "~" or "null";
}

internal sealed record ListNode(int Line, IReadOnlyList<Node> Values) : Node(Line);

/// <summary>A map whose keys all differ, in the order written.</summary>
internal sealed record MapNode(int Line, IReadOnlyList<Entry> Entries) : Node(Line);

internal sealed record Entry(int Line, string Key, Node Value);
