using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Biosweep.Application.Editing;

/// <summary>Where a value stands in a YAML text, in characters.</summary>
/// <param name="Start">Its first.</param>
/// <param name="End">Just after its last.</param>
/// <param name="Children">The entries or items of a map or list that has a line for each; otherwise null.</param>
internal sealed record YamlSpan(int Start, int End, IReadOnlyList<YamlSpan>? Children = null)
{
    /// <summary>Its key, if it is a map's value.</summary>
    public YamlSpan? Key { get; private init; }

    public int Head => (Key ?? this).Start;

    /// <summary>Of the root of a valid text.</summary>
    public static YamlSpan Of(string text)
    {
        var parser = new Parser(new StringReader(text));
        parser.Consume<StreamStart>();
        parser.Consume<DocumentStart>();
        return Read(parser, text);
    }

    /// <summary>Where each comment starts.</summary>
    public static List<int> Comments(string text)
    {
        var (scanner, starts) = (new Scanner(new StringReader(text), skipComments: false), new List<int>());
        while (scanner.MoveNext())
        {
            starts.AddRange(scanner.Current is YamlDotNet.Core.Tokens.Comment comment ? [(int)comment.Start.Index] : []);
        }

        return starts;
    }

    private static YamlSpan Read(Parser parser, string text)
    {
        var first = parser.Consume<ParsingEvent>();
        var start = (int)first.Start.Index;
        if (first is not (MappingStart or SequenceStart))
        {
            return new(start, start + text.AsSpan(start..(int)first.End.Index).TrimEnd().Length);
        }

        List<YamlSpan> children = [];
        while (parser.Current is not (MappingEnd or SequenceEnd))
        {
            var key = first is MappingStart ? Read(parser, text) : null;
            var value = Read(parser, text);

            // A value that was left blank ends at its colon.
            children.Add(value with
            {
                Key = key,
                End = key is not null && value.Start == value.End ? text.IndexOf(':', key.End) + 1 : value.End,
            });
        }

        var last = parser.Consume<ParsingEvent>();
        return first is MappingStart { Style: MappingStyle.Block } or SequenceStart { Style: SequenceStyle.Block }
            ? new(start, children[^1].End, children)
            : new(start, (int)last.Start.Index + 1);
    }
}
