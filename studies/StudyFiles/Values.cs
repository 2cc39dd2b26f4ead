using Biosweep.Learning.Models;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Reads a node as the kind of value that its key takes. A wrong one is reported and gives null.</summary>
internal static class Values
{
    public static string? Text(Node node, string key, FileProblems faults)
    {
        if (node is TextNode { Text.Length: > 0 } text && !text.Text.Any(char.IsControl))
        {
            return text.Text;
        }

        faults.Add(node.Line, node is TextNode { Text.Length: > 0 }
            ? $"'{key}' is {node.Shown}, which holds a control character. In double quotes a backslash starts an escape; "
                + "use single ones."
            : $"'{key}' is {node.Shown}. It must be one name.");
        return null;
    }

    /// <summary>One or more different names.</summary>
    public static IReadOnlyList<TextNode>? Texts(Node node, string key, FileProblems faults)
    {
        OrderedDictionary<string, TextNode> texts = [];
        foreach (var item in Items(node, key, faults))
        {
            if (item is not TextNode { Text.Length: > 0 } text)
            {
                faults.Add(item.Line, $"A value of '{key}' is {item.Shown}. It must be a name.");
            }
            else if (!texts.TryAdd(text.Text, text))
            {
                faults.Add(item.Line, $"'{key}' lists {item.Shown} twice. Remove one.");
            }
        }

        return texts.Count > 0 ? [.. texts.Values] : null;
    }

    /// <summary>The items of a list that must not be empty.</summary>
    public static IReadOnlyList<Node> Items(Node node, string key, FileProblems faults)
    {
        if (node.Items.Count == 0)
        {
            faults.Add(node.Line, $"'{key}' is empty. Give it at least one value.");
        }

        return node.Items;
    }

    /// <summary>A number, word or map that the rule allows.</summary>
    public static Setting? Setting(Node node, Parameter rule, FileProblems faults)
    {
        var setting = node switch
        {
            TextNode text when NumberText.Parse(text.Text) is { } number
                && !(rule.WholeNumber && NumberText.LooksGrouped(text.Text)) =>
                new(rule.Name, number),
            TextNode text => new(rule.Name, Word: text.Text),
            MapNode map => new Setting(rule.Name, ByClass: map.Entries.ToDictionary(entry => entry.Key, Weight)),
            _ => null,
        };
        if (setting is not null && rule.Allows(setting))
        {
            return setting;
        }

        var allowed = rule is { Range: not null, Words: [var word] }
            ? $"{(rule with { Words = [] }).Allowed}, or {word}"
            : rule.Allowed;
        faults.Add(node.Line, $"'{rule.Name}' is {node.Shown}. It must be {allowed}.{Advice(setting?.Word, rule)}");
        return null;
    }

    private static double Weight(Entry entry) =>
        (entry.Value is TextNode text ? NumberText.Parse(text.Text) : null) ?? double.NaN;

    private static string Advice(string? word, Parameter rule) =>
        word is null ? ""
        : rule.Range is not null && (word.Contains(',') || NumberText.LooksGrouped(word))
            ? " Write a list in [brackets], a fraction with a decimal point, and thousands with no separator."
            : Spelling.Suggest(word, rule.Words);
}
