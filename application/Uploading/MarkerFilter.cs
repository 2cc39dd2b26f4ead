using Biosweep.Signals.Formats.Annotations;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Uploading;

/// <summary>Decides which markers leave a site. Their text is free, and may name a person.</summary>
/// <param name="listed">The texts that the contributor has named.</param>
internal sealed class MarkerFilter(IReadOnlyCollection<string> listed)
{
    public bool Keeps(string label) => listed.Contains(label) || EventLabels.IsStandard(label);

    /// <summary>Names the texts that stay behind, and those that were listed in vain.</summary>
    public IEnumerable<Notice> Warnings(IEnumerable<CheckedFile> files)
    {
        var labels = files.DistinctBy(file => file.Row.FullPath).SelectMany(file => file.Entry.Content?.Events ?? [])
            .CountBy(item => item.Label).OrderByDescending(label => label.Value).ToList();
        if (labels.FindAll(label => !Keeps(label.Key)) is [_, ..] withheld)
        {
            yield return new(
                "markers", $"{Wording.Count(withheld.Sum(label => label.Value), "marker")} with free text will not be sent "
                + $"({Wording.Few(withheld.Select(label => Spelling.Quote(label.Key)), most: 12)}). "
                + "Name each text that studies need with --keep-marker.");
        }

        foreach (var absent in listed.Except(labels.Select(label => label.Key)))
        {
            yield return new("markers",
                $"No file has the marker {Spelling.Quote(absent)}.{Spelling.Suggest(absent, labels.Select(label => label.Key))}");
        }
    }
}
