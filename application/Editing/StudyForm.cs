using System.Globalization;
using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.StudyFiles.Yaml;

namespace Biosweep.Application.Editing;

/// <summary>
/// A study file as a form. The text is the study: fields are read from it, and a changed field changes only its own key.
/// </summary>
internal sealed class StudyForm
{
    private readonly MapNode? _root;

    public StudyForm(string text)
    {
        Text = text.ReplaceLineEndings("\n").Replace('\u00A0', ' ');
        _root = YamlNodes.Parse(Text) as MapNode;
        Groups = _root is null ? [] : StudyFields.Of(_root);
    }

    public string Text { get; }

    /// <summary>None while the text is not a map in YAML.</summary>
    public IReadOnlyList<FieldGroup> Groups { get; }

    private IEnumerable<StudyField> Fields => Groups.SelectMany(group => group.Fields);

    /// <summary>A study that runs an experiment's again, on the same versions of its datasets.</summary>
    public static StudyForm CopyOf(Study study, string experiment) => new(
        $"# A copy of the study of experiment {experiment}, with every default written out.\n"
        + ((MapNode)Unquoted(YamlNodes.Parse(StudyJson.ElementOf(study).GetRawText())!)).Block());

    /// <summary>The study with the fields that <paramref name="changeOf"/> gives a new value.</summary>
    public StudyForm With(Func<StudyField, string?> changeOf)
    {
        Node? changed = _root;

        // Parameters go by their model's place in the list, so lists are changed last. So is whether there are beats.
        foreach (var field in Fields.OrderBy(field => field.TakesSeveral || field.Name == "beats"))
        {
            changed = changeOf(field) is { } typed ? field.Write(changed!, typed) : changed;
        }

        return changed == _root ? this : new(YamlEditor.Rewrite(Text, _root!, (MapNode)changed!));
    }

    /// <summary>The field that a problem with a place such as <c>study.yaml:12</c> is about, if there is one.</summary>
    public StudyField? FieldOf(Problem problem)
    {
        if (!int.TryParse(problem.Place.Split(':')[^1], CultureInfo.InvariantCulture, out var line))
        {
            return null;
        }

        // A line may hold several keys, or only begin a section.
        var section = _root?.Entries.FirstOrDefault(entry => entry.Line == line)?.Key;
        var near = Fields.Where(field => field.Lines.First <= line && line <= field.Lines.Last).ToList();
        var candidates = near.Concat(Fields.Where(field => field.Name.StartsWith($"{section}.", StringComparison.Ordinal)));
        return candidates.FirstOrDefault(field => problem.Message.Contains($"'{field.Key}'", StringComparison.Ordinal))
            ?? near.FirstOrDefault();
    }

    // JSON quotes every word. Only those that YAML would take for something else need it.
    private static Node Unquoted(Node node) => node switch
    {
        TextNode text when text.Text is [var first, ..] && char.IsLetter(first) && text.Text != "null" =>
            YamlNodes.Text(text.Text),
        ListNode list => list with { Values = [.. list.Values.Select(Unquoted)] },
        MapNode map => map with { Entries = [.. map.Entries.Select(entry => entry with { Value = Unquoted(entry.Value) })] },
        _ => node,
    };
}
