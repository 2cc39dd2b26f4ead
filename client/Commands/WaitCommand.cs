using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Client.Platforms;
using Biosweep.Client.Views;

namespace Biosweep.Client.Commands;

/// <summary>Follows an experiment that another command started.</summary>
internal sealed class WaitCommand : ExperimentVerb
{
    private readonly Option<bool> _json = JsonOption();

    public WaitCommand()
        : base("wait", "Follow a running experiment, and print its results when it ends.", "biosweep wait last") => Add(_json);

    protected override async Task RunAsync(
        IExperiment experiment, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        ResultPrinter.Print(terminal, experiment.Flags, await experiment.WaitAsync(cancellation), args.GetValue(_json));
}
