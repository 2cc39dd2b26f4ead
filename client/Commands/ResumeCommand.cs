using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Client.Platforms;
using Biosweep.Client.Views;

namespace Biosweep.Client.Commands;

/// <summary>Goes on with an experiment from its finished units.</summary>
internal sealed class ResumeCommand : ExperimentVerb
{
    private readonly Option<bool> _json = JsonOption();

    public ResumeCommand()
        : base(
            "resume",
            "Go on with an interrupted, cancelled or failed experiment from its finished units.",
            "biosweep resume last") => Add(_json);

    protected override async Task RunAsync(
        IExperiment experiment, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        ResultPrinter.Print(terminal, experiment.Flags, await experiment.ResumeAsync(cancellation), args.GetValue(_json));
}
