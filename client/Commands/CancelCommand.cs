using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Client.Platforms;

namespace Biosweep.Client.Commands;

/// <summary>Stops an experiment.</summary>
internal sealed class CancelCommand() : ExperimentVerb(
    "cancel",
    "Stop an experiment, keeping its finished units.",
    "biosweep cancel 3fa9")
{
    protected override async Task RunAsync(
        IExperiment experiment, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var status = await experiment.CancelAsync(cancellation);
        terminal.Say(status == "cancelled"
            ? $"Experiment {experiment.Id} is cancelled. "
                + $"`biosweep resume {experiment.Id}{experiment.Flags}` goes on with it."
            : $"Experiment {experiment.Id} had ended already: it is {status}.");
    }
}
