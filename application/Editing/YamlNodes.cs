using System.Globalization;
using System.Text.RegularExpressions;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Editing;

/// <summary>Reads, changes and spells YAML nodes. A path is keys and, for lists, indexes.</summary>
internal static partial class YamlNodes
{
    /// <summary>Null if it is not valid.</summary>
    public static Node? Parse(string text)
    {
        var faults = new FileProblems("");
        return YamlTree.Parse(text, faults) is { } node && faults.Count == 0 ? node : null;
    }

    public static TextNode Text(string text) => new(0, text, IsQuoted: false);

    public static Node? At(this Node? node, params ReadOnlySpan<string> path) => path.IsEmpty ? node
        : (IndexOf(path[0]) is { } index ? node?.Items.ElementAtOrDefault(index) : node.EntryOf(path[0])?.Value).At(path[1..]);

    public static Entry? EntryOf(this Node? node, string key) => (node as MapNode)?.Entries.FirstOrDefault(one => one.Key == key);

    /// <summary>A copy with a value set or, if that is null, removed.</summary>
    public static Node? With(this Node? node, string[] path, Node? value)
    {
        if (path is not [var key, .. var rest])
        {
            return value;
        }

        if (IndexOf(key) is { } index)
        {
            // A value that is no list stands for a list of one.
            return node is not ListNode list ? node.With(rest, value)
                : list with { Values = [.. list.Values.Select((item, i) => i == index ? item.With(rest, value)! : item)] };
        }

        var entries = (node as MapNode)?.Entries.ToList() ?? [];
        var at = entries.FindIndex(entry => entry.Key == key) is >= 0 and var found ? found : entries.Count;
        var changed = With(node.EntryOf(key)?.Value, rest, value);
        entries.RemoveAll(entry => entry.Key == key);
        entries.InsertRange(at, changed is null ? [] : [new(0, key, changed)]);
        return new MapNode(0, entries);
    }

    /// <summary>On one line, such as <c>{ k: [1, 3] }</c>.</summary>
    public static string Flow(this Node node) => node switch
    {
        TextNode text => text.IsQuoted ? Quoted(text.Text) : Scalar(text.Text),
        ListNode list => $"[{string.Join(", ", list.Values.Select(Flow))}]",
        MapNode { Entries: [_, ..] entries } => $"{{ {string.Join(", ", entries.Select(Line))} }}",
        _ => "{}",
    };

    public static string Line(this Entry entry) => $"{Scalar(entry.Key)}: {entry.Value.Flow()}";

    /// <summary>A line for each key, and for each key or map one level below.</summary>
    public static string Block(this MapNode root) => string.Concat(root.Entries.Select(entry => entry.Value switch
    {
        MapNode { Entries: [_, ..] inner } => $"{Scalar(entry.Key)}:\n{string.Concat(inner.Select(one => $"  {one.Line()}\n"))}",
        ListNode { Values: [MapNode, ..] items } =>
            $"{Scalar(entry.Key)}:\n{string.Concat(items.Select(one => $"  - {Item(one)}\n"))}",
        _ => $"{entry.Line()}\n",
    }));

    /// <summary>What follows the dash of a list's item.</summary>
    public static string Item(Node node) => node is MapNode { Entries: [var only] } ? only.Line() : node.Flow();

    private static string Scalar(string text) => Plain().IsMatch(text) ? text : Quoted(text);

    private static string Quoted(string text) =>
        $"\"{Escaped().Replace(text, match => Sentence.Of($"\\u{(int)match.Value[0]:x4}"))}\"";

    private static int? IndexOf(string step) => int.TryParse(step, CultureInfo.InvariantCulture, out var index) ? index : null;

    [GeneratedRegex(@"\A(-?[\w.~/+][\w.+/ -]*)?\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"[\p{Cc}\u2028\u2029""\\]")]
    private static partial Regex Escaped();
}
