using System.CommandLine;
using Biosweep.Application.Inspecting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Signals.Formats;

namespace Biosweep.Client.Commands;

/// <summary>Shows what a file holds, as it will be read for a study.</summary>
internal sealed class InspectCommand : Verb
{
    private readonly Argument<string> _file = new("file") { Description = "A recording; for a WFDB record, its .hea file." };
    private readonly RateOption _rate = new() { Description = "Samples a second, for a file that states no rate." };

    private readonly Option<string?> _annotations = Valued<string?>(
        "--annotations", "EXT", "The extension or the path of the beat annotations. By default, a .atr beside a WFDB record.");
    private readonly Option<bool> _json = JsonOption();

    public InspectCommand()
        : base(
            "inspect",
            "Show a recording's channels, rates, units, annotations and quality warnings.",
            "biosweep inspect biceps.csv --rate 1000",
            "biosweep inspect 100.hea --annotations qrs --json")
    {
        Add(_file, _rate, _annotations, _json);
    }

    public override Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var options = new ReadOptions { Rate = args.GetValue(_rate), Annotations = args.GetValue(_annotations) };
        var inspection = Inspection.Of(args.GetRequiredValue(_file), options, cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(inspection, InspectionJson.Default.Inspection);
        }
        else
        {
            InspectionView.Print(terminal, inspection);
        }

        return Task.FromResult(0);
    }
}
