using Biosweep.Application.Annotating;
using Biosweep.Client.Output;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>The beats found in each file and in all, with their scores if there is a reference.</summary>
internal static class BeatsView
{
    public static void Print(Terminal terminal, BeatReport report)
    {
        var searched = report.Files.Where(file => file.Beats is not null).ToList();
        if (searched is [])
        {
            return;
        }

        string[] scores = report.Total is null ? [] : ["Reference", "Missed", "Extra", "Sensitivity", "Positive predictivity"];
        var sheet = new TerminalTable(["File", "Leads", "Beats", .. scores]);
        searched.ForEach(file => sheet.Add([file.File, Whole(file.Leads.Count), Whole(file.Beats!.Value), .. Cells(file.Score)]));
        if (searched.Count > 1)
        {
            sheet.Add([$"Total of {Count(searched.Count, "file")}", "", Whole(report.Beats), .. Cells(report.Total)]);
        }

        sheet.Print(terminal.Screen);
        if (searched.Select(file => file.Annotations).OfType<string>().ToList() is [_, ..] written)
        {
            TerminalTable.Say(terminal.Screen, $"Wrote {Few(written)}.");
        }

        terminal.Out.Flush();
        foreach (var (file, warning) in searched.SelectMany(file => file.Warnings, (file, warning) => (file.File, warning)))
        {
            terminal.Warn($"{file}: {warning}");
        }
    }

    private static string[] Cells(DetectionScore? score) => score is null ? [] :
    [
        Whole(score.Reference), Whole(score.Missed), Whole(score.Extra),
        FinePercent(score.Sensitivity), FinePercent(score.PositivePredictivity),
    ];
}
