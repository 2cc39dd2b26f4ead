using System.CommandLine;
using Biosweep.Application.Demo;
using Biosweep.Application.Submitting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Reports;

namespace Biosweep.Client.Commands;

/// <summary>Shows the whole way from files to results on synthetic data.</summary>
internal sealed class DemoCommand : Verb
{
    private readonly Option<string> _folder = new("--output", "-o")
    {
        Description = "The folder for the synthetic recordings, the study file and the report.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "biosweep-demo",
    };

    private readonly Option<string> _kind = new("--kind")
    {
        Description = "What to simulate: EMG of groups of people at three sites, hand gestures, or heart rhythms.",
        HelpName = string.Join('|', DemoKind.All.Select(kind => kind.Name)),
        DefaultValueFactory = _ => DemoKind.Default.Name,
    };

    private readonly Option<bool> _json = JsonOption();
    private readonly BackendOptions _backend;

    public DemoCommand()
        : base(
            "demo",
            "Make a synthetic dataset, run a sweep on it and write the report.",
            "biosweep demo",
            "biosweep demo --kind gestures")
    {
        Add(_folder, _kind, _json);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var kind = DemoKind.Named(args.GetRequiredValue(_kind));
        await using var backend = _backend.Choose(args);
        backend.Warm();
        terminal.Note($"The demo's data are synthetic: simulated {kind.Summary}.");
        var study = kind.Write(args.GetRequiredValue(_folder));
        var experiment = await Submitter.SubmitAsync(backend, new(study), terminal, cancellation);
        var finished = await experiment.FinishAsync(cancellation);
        ResultPrinter.Print(terminal, backend.Flags, finished, args.GetValue(_json));
        terminal.Out.Flush();
        var report = Path.Combine(args.GetRequiredValue(_folder), kind.ReportFile);
        await Report.WriteAsync(report, backend.Store, finished, cancellation);
        terminal.Note($"Wrote the report to {report}; open it in a browser.");
        terminal.Note($"To try other settings, edit {study} and run: biosweep run {study}{backend.Flags}");
        return 0;
    }
}
