using System.CommandLine;
using Biosweep.Application.Comparing;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Comparing;
using Biosweep.Studies.Results;

namespace Biosweep.Client.Commands;

/// <summary>Sets experiments, or the feature choices of one, side by side.</summary>
internal sealed class CompareCommand : Verb
{
    private readonly Argument<string[]> _ids = new("id")
    {
        Description = "Experiments: each an id, a unique start of one, or last. Name one to compare its choices of features.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<int?> _task = Valued<int?>(
        "--task", "N", "The first experiment's task, from 1: all the classes, then the pairs. Default: 1.");
    private readonly Option<string?> _metric = Valued<string?>(
        "--metric", "NAME", $"One of {string.Join(", ", Metric.All.Select(one => one.Name))}. Default: the first study's.");
    private readonly Option<bool> _json = JsonOption();
    private readonly PlatformOptions _platform;

    public CompareCommand()
        : base(
            "compare",
            "Compare experiments, or the feature choices of one, on the subjects that they share.",
            "biosweep compare 3fa9 last",
            "biosweep compare last --metric auc --json")
    {
        Add(_ids, _task, _metric, _json);
        _platform = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var platform = await _platform.OpenAsync(args, terminal, cancellation);
        List<FinishedExperiment> experiments = [];
        foreach (var id in args.GetRequiredValue(_ids))
        {
            var experiment = await platform.FindAsync(id, Name, cancellation);
            experiments.Add(await experiment.LoadAsync(cancellation));
        }

        var comparison = Comparer.Compare(experiments, args.GetValue(_task) ?? 1, args.GetValue(_metric));
        if (args.GetValue(_json))
        {
            terminal.WriteJson(comparison, ComparisonJson.Default.Comparison);
        }
        else
        {
            ComparisonView.Print(terminal, comparison, ofFeatures: experiments.Count == 1);
        }

        return 0;
    }
}
