using Biosweep.Studies.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Biosweep.Studies.StudyFiles.Yaml;

/// <summary>Builds nodes from the parser's events. Nothing is deserialised, so no tag can construct a type.</summary>
internal sealed class YamlTree
{
    private const string CoreTags = "tag:yaml.org,2002:";

    private readonly Dictionary<string, Anchored> _anchors = [];
    private readonly Parser _parser;
    private readonly FileProblems _faults;
    private int _values;
    private int _characters;

    private YamlTree(string text, FileProblems faults) => (_parser, _faults) = (new(new StringReader(text)), faults);

    private int Line => (int)(_parser.Current?.Start.Line ?? 0);

    /// <summary>The file's one document, or null if it cannot be read.</summary>
    public static Node? Parse(string text, FileProblems faults)
    {
        // Text pasted from a web page or a document is indented with no-break spaces.
        text = text.Replace('\u00A0', ' ');
        var tree = new YamlTree(text, faults);
        try
        {
            return tree.ReadDocument();
        }
        catch (RefusalException refusal)
        {
            faults.Add(tree.Line, refusal.Message);
        }
        catch (YamlException fault)
        {
            Explain(fault, text, faults);
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // The scanner throws these on some unclosed brackets and bad escapes, and gives no place.
            faults.Add(tree.Line, "This is not valid YAML. Check the brackets and quotes from here on.");
        }

        return null;
    }

    private static void Explain(YamlException fault, string text, FileProblems faults)
    {
        // The scanner places a tab's fault where the enclosing map or value began.
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var tabbed = Array.FindIndex(lines, line => line.TrimStart(' ').StartsWith('\t') && !string.IsNullOrWhiteSpace(line)) + 1;
        if (tabbed > 0 && (tabbed == fault.Start.Line || fault.Message.Contains(" tab ", StringComparison.Ordinal)))
        {
            faults.Add(tabbed, "YAML is indented with spaces, not tabs. Replace those from this line on.");
            return;
        }

        var advice = fault.Message.Contains("escape", StringComparison.Ordinal)
            ? "Write a path with forward slashes, or in single quotes."
            : "Check the indentation, colons, brackets and quotes around this line.";
        faults.Add((int)fault.Start.Line, $"This is not valid YAML ({fault.Message.TrimEnd('.')}). {advice}");
    }

    private Node ReadDocument()
    {
        Node? document = null;
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            var node = ReadNode(depth: 0);
            if (node is not TextNode { IsBlank: true })
            {
                if (document is not null)
                {
                    _faults.Add(node.Line, "A second document starts here. A file holds one study, so remove the '---' above.");
                }

                document ??= node;
            }

            _parser.Consume<DocumentEnd>();
        }

        return document ?? new TextNode(0, "", IsQuoted: false);
    }

    private Node ReadNode(int depth)
    {
        if (depth > StudyLimits.Depth)
        {
            throw new RefusalException($"Lists and maps are nested more than {StudyLimits.Depth} deep, which no study needs.");
        }

        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            var anchored = _anchors.GetValueOrDefault(alias.Value.Value) ?? throw new RefusalException(
                $"The alias {Spelling.Quote("*" + alias.Value.Value)} has no finished anchor before it. If it is text, "
                + "quote it.");
            Count(anchored.Values, anchored.Characters);
            return anchored.Node;
        }

        var (line, values, characters) = (Line, _values, _characters);
        var start = _parser.Consume<NodeEvent>();
        Count(1, (start as Scalar)?.Value.Length ?? 0);
        if (!start.Tag.IsEmpty && start.Tag.Value is not (CoreTags + "str" or CoreTags + "int" or CoreTags + "float"))
        {
            var tag = start.Tag.Value.Replace(CoreTags, "!!", StringComparison.Ordinal);
            _faults.Add(
                line, $"A study is plain data and takes no tag. Remove {Spelling.Quote(tag)}, or quote it if it is text.");
        }

        Node node = start switch
        {
            Scalar scalar => new TextNode(line, scalar.Value.Trim(), scalar.Style != ScalarStyle.Plain),
            SequenceStart => ReadList(line, depth + 1),
            _ => ReadMap(line, depth + 1),
        };
        if (!start.Anchor.IsEmpty)
        {
            _anchors[start.Anchor.Value] = new(node, _values - values, _characters - characters);
        }

        return node;
    }

    private ListNode ReadList(int line, int depth)
    {
        List<Node> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth));
        }

        return new(line, items);
    }

    private MapNode ReadMap(int line, int depth)
    {
        OrderedDictionary<string, Entry> entries = [];
        List<Entry> merged = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var (keyLine, key, value) = (Line, ReadNode(depth), ReadNode(depth));
            if (key is not TextNode name)
            {
                _faults.Add(keyLine, $"A key must be a word, not {key.Shown}.");
            }
            else if (name is { Text: "<<", IsQuoted: false } && value.Items.All(item => item is MapNode))
            {
                merged.AddRange(value.Items.Cast<MapNode>().SelectMany(map => map.Entries));
            }
            else if (!entries.TryAdd(name.Text, new(keyLine, name.Text, value)))
            {
                _faults.Add(
                    keyLine, $"The key {name.Shown} is already given on line {entries[name.Text].Line}. Keep one of them.");
            }
        }

        foreach (var entry in merged)
        {
            entries.TryAdd(entry.Key, entry);
        }

        return new(line, [.. entries.Values]);
    }

    private void Count(int values, int characters)
    {
        (_values, _characters) = (_values + values, _characters + characters);
        if (_values > StudyLimits.Values || _characters > StudyLimits.Characters)
        {
            throw new RefusalException(
                $"With its aliases written out, the study has more than {StudyLimits.Values} values or {StudyLimits.Characters} "
                + "characters, which is the limit. Choose recordings by a column of the manifest rather than by long lists.");
        }
    }

    private sealed record Anchored(Node Node, int Values, int Characters);

    private sealed class RefusalException(string message) : Exception(message);
}
