using Biosweep.Client.Output;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using Biosweep.Studies.Results.Json;

namespace Biosweep.Client.Views;

/// <summary>The end of every command that gives results.</summary>
internal static class ResultPrinter
{
    public static void Print(Terminal terminal, string flags, FinishedExperiment experiment, bool json)
    {
        var results = Aggregator.Aggregate(experiment);
        if (json)
        {
            terminal.WriteJson(ResultsJson.Of(results), ResultsJsonContext.Default.ResultsJson);
        }
        else
        {
            ResultsView.Print(terminal, results);
            terminal.Say("");
            terminal.Say($"For the full report: biosweep report {experiment.Submission.Id}{flags}");
        }

        if (results.Tasks[0] is { Headline: null } task)
        {
            terminal.Out.Flush();
            throw new StudyFailedException($"Every trial failed. On {task.Trials[0].Failure}");
        }
    }
}
