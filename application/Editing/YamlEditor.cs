using System.Text;
using Biosweep.Studies.StudyFiles.Yaml;

namespace Biosweep.Application.Editing;

/// <summary>Makes a YAML text say something else with the fewest changes. No comment is lost.</summary>
internal sealed class YamlEditor
{
    private readonly string _text;
    private readonly List<int> _comments;
    private readonly List<(int Start, int End, string Text)> _edits = [];

    private YamlEditor(string text) => (_text, _comments) = (text, YamlSpan.Comments(text));

    /// <summary>
    /// The text of <paramref name="before"/>, changed to that of <paramref name="after"/>. Where that cannot be done in place, as
    /// with an anchor, it is written anew below its comments.
    /// </summary>
    public static string Rewrite(string text, MapNode before, MapNode after)
    {
        if (before.Flow() == after.Flow())
        {
            return text;
        }

        var editor = new YamlEditor(text);
        editor.Change(YamlSpan.Of(text), before, after);
        return editor.Apply() is var changed && YamlNodes.Parse(changed)?.Flow() == after.Flow()
            ? changed
            : string.Concat(editor.CommentsIn(0, text.Length).Select(comment => $"{comment}\n")) + after.Block();
    }

    private void Change(YamlSpan span, Node before, Node after)
    {
        switch (span.Children, before, after)
        {
            case var _ when before.Flow() == after.Flow():
                break;
            case ({ } spans, MapNode { Entries: var old }, MapNode { Entries: [_, ..] now }) when spans.Count == old.Count:
                ChangeEach(spans, [.. old.Select(entry => (entry.Value, after.EntryOf(entry.Key)?.Value))]);
                Append(span, new(' ', spans[0].Head - LineStart(spans[0].Head)),
                    now.Where(entry => before.EntryOf(entry.Key) is null).Select(YamlNodes.Line));
                break;
            case ({ } spans, ListNode { Values: var old }, ListNode { Values: [_, ..] now }):
                // An item is known by its name, such as a model's, and the last ones may be new.
                var left = new Queue<Node>(now);
                ChangeEach(spans, [.. old.Select(item =>
                    (item, left.TryPeek(out var next) && NameOf(next) == NameOf(item) ? left.Dequeue() : null))]);
                Append(span, _text[LineStart(spans[0].Start)..spans[0].Start], left.Select(YamlNodes.Item));
                break;
            default:
                Replace(span, after);
                break;
        }
    }

    private static string NameOf(Node item) => item is MapNode { Entries: [var first, ..] } ? first.Key : item.Flow();

    private void ChangeEach(IReadOnlyList<YamlSpan> spans, List<(Node Before, Node? After)> nodes)
    {
        foreach (var (span, (before, after)) in spans.Zip(nodes))
        {
            if (after is null)
            {
                var (start, end) = (LineStart(span.Head), LineEnd(span.End));
                _edits.Add((Math.Max(0, start - 1), end, string.Concat(
                    CommentsIn(start, end).Select(one => $"\n{IndentAt(start)}{one}"))));
            }
            else
            {
                Change(span, before, after);
            }
        }
    }

    private void Replace(YamlSpan span, Node value)
    {
        var (line, start) = (LineStart(span.Head), span.Key?.End ?? span.Start);
        _edits.Add((line, line, string.Concat(CommentsIn(start, span.End).Select(one => $"{IndentAt(line)}{one}\n"))));
        _edits.Add((start, span.End, span.Key is null ? YamlNodes.Item(value) : $": {value.Flow()}"));
    }

    private void Append(YamlSpan parent, string indent, IEnumerable<string> lines) =>
        _edits.Add((LineEnd(parent.End), LineEnd(parent.End), string.Concat(lines.Select(line => $"\n{indent}{line}"))));

    private string Apply()
    {
        var (text, at) = (new StringBuilder(), 0);
        foreach (var (start, end, replacement) in _edits.OrderBy(edit => edit.Start))
        {
            text.Append(_text, at, Math.Max(0, start - at)).Append(replacement);
            at = Math.Max(at, end);
        }

        return text.Append(_text, at, _text.Length - at).ToString();
    }

    private IEnumerable<string> CommentsIn(int start, int end) =>
        _comments.Where(at => at >= start && at < end).Select(at => _text[at..LineEnd(at)]);

    private int LineStart(int at) => _text.AsSpan(0, at).LastIndexOf('\n') + 1;

    private int LineEnd(int at) => _text.IndexOf('\n', Math.Min(at, _text.Length)) is >= 0 and var end ? end : _text.Length;

    private string IndentAt(int line) => new(' ', _text.AsSpan(line).IndexOfAnyExcept(' '));
}
