using Biosweep.Reports.Page;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using OxyPlot;
using static Biosweep.Wording;

namespace Biosweep.Reports.Figures;

/// <summary>
/// The flow of recordings: the stages one under another, and beside them what was lost between each and the next.
/// </summary>
internal static class FlowFigure
{
    private const string Title = "The flow of recordings";
    private const double StageWidth = 300, LossLeft = 320, Padding = 7, LineHeight = 16, Gap = 12;

    /// <param name="flow">The counts.</param>
    /// <param name="noun">What a row is called.</param>
    /// <param name="note">What the caption adds.</param>
    public static Figure Of(Flow flow, string noun, string note)
    {
        Loss[] untested = flow.Used.Recordings > flow.Tested.Recordings
            ? [new("In no split's test rows", flow.Used.Recordings - flow.Tested.Recordings)]
            : [];
        Stage[] stages =
        [
            .. flow.SetAside is [] ? Array.Empty<Stage>() : [new("Listed", flow.Listed, null, "Set aside", flow.SetAside)],
            new(
                flow.SetAside is [] ? "Listed" : "Eligible", flow.Listed - flow.SetAside.Sum(loss => loss.Recordings), null,
                "Excluded", flow.Excluded),
            new("Used", flow.Used.Recordings, flow.Used, "Not tested", untested),
            new("Tested", flow.Tested.Recordings, flow.Tested, "", []),
        ];
        return new("flow", Title, $"What the study's sources list, and what became of it.{note}", Draw(stages, noun), csv =>
            Write(stages, csv));
    }

    private static string Draw(Stage[] stages, string noun)
    {
        var (canvas, y) = (new SvgCanvas(), 2.0);
        foreach (var (name, recordings, size, lost, losses) in stages)
        {
            string[] people = size is null ? []
                : [(noun == "recording" ? "" : $"{Count(size.Rows, noun)} of ")
                + $"{Count(size.Subjects, "subject")} at {Count(size.Sites, "site")}"];
            var top = y = Box(canvas, 1, y, StageWidth, [$"{name}: {Count(recordings, "recording")}", .. people]);
            if (losses.Count > 0)
            {
                var reasons = losses.Select(loss => $"{loss.Reason}: {loss.Recordings}");
                var total = $"{lost}: {losses.Sum(loss => loss.Recordings)}";
                y = Box(canvas, LossLeft, y + Gap, PanelGrid.PageWidth - LossLeft - 1, [total, .. reasons]);
                Arrow(canvas, new(StageWidth / 2, (top + Gap + y) / 2), new(LossLeft, (top + Gap + y) / 2));
            }

            if (lost.Length > 0)
            {
                Arrow(canvas, new(StageWidth / 2, top), new(StageWidth / 2, y += losses.Count > 0 ? Gap : 2 * Gap));
            }
        }

        return canvas.Finish(stages.Any(stage => stage.Losses.Count > 0) ? PanelGrid.PageWidth : StageWidth + 2, y + 2, Title);
    }

    /// <summary>Draws lines in a frame, the first in bold, and gives its lower edge.</summary>
    private static double Box(SvgCanvas canvas, double left, double top, double width, string[] lines)
    {
        var frame = new OxyRect(left, top, width, (lines.Length * LineHeight) + (2 * Padding));
        canvas.DrawRectangle(frame, OxyColors.Undefined, Palette.Muted, 1, EdgeRenderingMode.Automatic);
        foreach (var (i, line) in lines.Index())
        {
            canvas.Write(
                left + Padding, top + Padding + (i * LineHeight), Lettering.Fit(line, width - (2 * Padding)), Palette.Ink,
                Lettering.Size, i == 0 ? FontWeights.Bold : FontWeights.Normal);
        }

        return frame.Bottom;
    }

    private static void Arrow(SvgCanvas canvas, ScreenPoint from, ScreenPoint to)
    {
        var back = (from - to) * (6 / from.DistanceTo(to));
        var side = new ScreenVector(back.Y, back.X) * 0.6;
        canvas.DrawLine(
            [from, to, to + back + side, to, to + back - side], Palette.Muted, 1, EdgeRenderingMode.Automatic, null,
            LineJoin.Round);
    }

    private static void Write(Stage[] stages, CsvWriter csv)
    {
        var table = new FlatTable<(string Stage, string? Reason, int Recordings, DataSize? Size)>(
            stages.SelectMany(stage => stage.Losses
            .Select(loss => (stage.Lost, (string?)loss.Reason, loss.Recordings, default(DataSize)))
            .Prepend((stage.Name, null, stage.Recordings, stage.Size))));
        table.Text("stage", line => line.Stage);
        table.Text("reason", line => line.Reason);
        table.Whole("recordings", line => line.Recordings);
        table.Whole("subjects", line => line.Size?.Subjects);
        table.Whole("rows", line => line.Size?.Rows);
        table.Write(csv);
    }

    /// <summary>A stage, and the name and the reasons of what is lost after it.</summary>
    private sealed record Stage(string Name, int Recordings, DataSize? Size, string Lost, IReadOnlyList<Loss> Losses);
}
