using System.CommandLine;
using Biosweep.Application.Annotating;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
using Biosweep.Signals;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Detects heartbeats, writes them as WFDB annotations and scores them. It needs no workspace and no silo.</summary>
internal sealed class BeatsCommand : Verb
{
    private readonly Argument<string[]> _files = new("FILE") { Description = "The ECGs.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string?> _output = Output<string?>(
        "DIR", $"Where to write each NAME.{BeatAnnotator.Extension}. Default: the current folder.");
    private readonly Option<string?> _against = Valued<string?>(
        "--against", "EXT", "Score against the reference annotations beside each file that have this extension, such as atr.");
    private readonly RateOption _rate = new();
    private readonly Option<string[]> _channels = Valued<string[]>(
        "--channel", "N|NAME", "A lead to search, by number from 1 or by name; may be repeated. Default: all the signals.");
    private readonly Option<bool> _json = JsonOption();

    public BeatsCommand()
        : base(
            "beats",
            "Detect heartbeats, write them as WFDB annotations, and score them.",
            "biosweep beats holter.edf -o annotations",
            "biosweep beats 100.hea 101.hea -o annotations --against atr --json")
    {
        Add(_files, _output, _against, _rate, _channels, _json);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var annotator = new BeatAnnotator(
            args.GetValue(_output) ?? "",
            new() { Rate = args.GetValue(_rate), Annotations = args.GetValue(_against) },
            Array.ConvertAll(args.GetValue(_channels) ?? [], ChannelChoice.Parse));
        var report = await annotator.RunAsync(args.GetRequiredValue(_files), terminal, cancellation);
        if (args.GetValue(_json))
        {
            terminal.WriteJson(report, BeatReportJson.Default.BeatReport);
        }
        else
        {
            BeatsView.Print(terminal, report);
        }

        await terminal.Out.FlushAsync(cancellation);
        Problem[] errors =
            [.. report.Files.Where(file => file.Error is not null).Select(file => new Problem(file.File, file.Error!))];
        return errors is [] ? 0 : throw new InputException(errors);
    }
}
