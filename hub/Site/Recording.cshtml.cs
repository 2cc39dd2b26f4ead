using System.Text;
using Biosweep.Application.Contributing;
using Biosweep.Studies;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Site;

/// <summary>One of the manifest's files: its warnings, its channels and a part of its signal.</summary>
internal sealed class RecordingPage(Contribution site) : SitePage
{
    public const int Height = 1000;

    [FromQuery]
    public string Name { get; set; } = "";

    [FromQuery]
    public double Start { get; set; }

    [FromQuery]
    public double Seconds { get; set; } = 10;

    public FilePreview Preview { get; private set; } = null!;

    /// <summary>The trace as an SVG path, one unit for each slice, with the range of values that fills its height.</summary>
    public static (string Path, ValueRange? Range) Draw(ChannelTrace trace)
    {
        if (trace.Slices.OfType<ValueRange>().ToList() is not [_, ..] present)
        {
            return ("", null);
        }

        var (all, path) = (new ValueRange(present.Min(one => one.Least), present.Max(one => one.Greatest)), new StringBuilder());
        foreach (var (x, slice) in trace.Slices.Index())
        {
            var verb = x == 0 || trace.Slices[x - 1] is null ? 'M' : 'L';
            path.Append(slice is var (least, greatest) ? Sentence.Of($"{verb}{x} {Y(least):0}V{Y(greatest):0}") : "");
        }

        return (path.ToString(), all);

        double Y(double value) =>
            Height * (all.Greatest > all.Least ? 0.96 - (0.92 * (value - all.Least) / (all.Greatest - all.Least)) : 0.5);
    }

    protected override Task LoadAsync()
    {
        var sheet = site.Manifest.Read();
        var listed = Enumerable.Range(0, sheet.Count).Where(row => sheet[row, Column.File] == Name);
        var row = listed.Select(sheet.Locate).FirstOrDefault() ?? throw Missing("The manifest lists no such file.");
        Preview = Start >= 0 && Seconds > 0
            ? FilePreview.Of(row, Start, Seconds)
            : throw new InputException("", "Give a start of 0 s or later, and a length above 0 s.");
        return Task.CompletedTask;
    }
}
