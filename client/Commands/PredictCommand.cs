using System.CommandLine;
using Biosweep.Application.Annotating;
using Biosweep.Application.Exporting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Learning;
using Biosweep.Signals;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Classifies new recordings with an exported model. It needs no workspace and no silo.</summary>
internal sealed class PredictCommand : Verb
{
    private readonly Argument<string> _model = new("MODEL") { Description = "A file that `biosweep export` wrote." };
    private readonly Argument<string[]> _files = new("FILE") { Description = "The recordings.", Arity = ArgumentArity.OneOrMore };
    private readonly RateOption _rate = new();
    private readonly Option<string?> _unit = Valued<string?>("--unit", "UNIT", "Such as mV or uV, for files that state none.");
    private readonly Option<string[]> _channels = Valued<string[]>("--channel", "N|NAME",
        "A channel to use in place of the model's, by number from 1 or by name; once for each of the model's.");
    private readonly Option<string?> _annotations = Valued<string?>(
        "--annotations", "EXT", "The beat annotations. Default: a .atr beside the record, or else the beats are detected.");
    private readonly Option<bool> _stretches = Flag(
        "--stretches", "Merge successive windows of one class, and print each stretch's start and end.");
    private readonly Option<bool> _verdict = Flag(
        "--verdict", "Print one class for each file: the one that most of its rows get.");
    private readonly Option<bool> _summary = Flag(
        "--summary", "Print each file's rows by class and, for windows, the time in each.");
    private readonly Option<string?> _output = Output<string?>(
        "DIR", $"Also write the classes there as WFDB annotations, NAME.{PredictionAnnotations.Extension}.");
    private readonly Option<bool> _json = JsonOption();

    public PredictCommand()
        : base(
            "predict",
            "Classify new recordings with an exported model, and print CSV.",
            "biosweep predict lumbar.model visit1.edf visit2.edf",
            "biosweep predict beats.model holter.csv --rate 250 --channel II --json",
            "biosweep predict rhythms.model holter.edf --summary -o annotations")
    {
        Add(_model, _files, _rate, _unit, _channels, _annotations, _stretches, _verdict, _summary, _output, _json);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var model = ExportedModel.Read(args.GetRequiredValue(_model));
        var (paths, print) = (args.GetRequiredValue(_files), Printer(args, model.Card, terminal));
        var folder = args.GetValue(_output) is { } output
            ? new AnnotationFolder(output, PredictionAnnotations.Extension, paths)
            : null;
        var predictor = new Predictor(model, Workers.AllCores(cancellation))
        {
            Reading = new() { Rate = args.GetValue(_rate), Annotations = args.GetValue(_annotations) },
            Channels = Channels(args, model.Card.Input.Channels.Count),
            Unit = args.GetValue(_unit),
        };
        var files = await predictor.PredictAsync(paths, terminal, cancellation);
        foreach (var file in files)
        {
            foreach (var remark in file.Remarks)
            {
                terminal.Warn($"{file.Path}: {remark}");
            }
        }

        print(files);
        await terminal.Out.FlushAsync(cancellation);
        Problem[] refusals =
            [.. files.Where(file => file.Refusal is not null).Select(file => new Problem(file.Path, file.Refusal!))];
        var unwritten = folder is null ? [] : PredictionAnnotations.Write(folder, model.Card, files, terminal);
        if (refusals.Length < files.Length)
        {
            terminal.Note($"A research model, not a diagnosis. It had {CardText.Describe(model.Card.Estimate)}");
            if (CardText.DescribeScores(model.Card) is { } scores)
            {
                terminal.Note($"Scores: {scores}");
            }
        }

        return refusals.Length + unwritten.Count == 0 ? 0 : throw new InputException([.. refusals, .. unwritten]);
    }

    private Action<FilePrediction[]> Printer(ParseResult args, ModelCard card, Terminal terminal)
    {
        var json = args.GetValue(_json);
        return (args.GetValue(_stretches), args.GetValue(_verdict), args.GetValue(_summary)) switch
        {
            (false, false, false) => files => terminal.Write(PredictionTable.Of(card, files), json),
            (true, false, false) => files => terminal.Write(PredictionTable.OfStretches(card, files), json),
            (false, true, false) => files => terminal.Write(PredictionTable.OfVerdicts(card, files), json),
            (false, false, true) => files => terminal.Write(PredictionTable.OfSummaries(card, files), json),
            _ => throw new InputException("", "Give only one of --stretches, --verdict and --summary: each is its own table."),
        };
    }

    private ChannelChoice[]? Channels(ParseResult args, int needed) => args.GetValue(_channels) switch
    {
        null or [] => null,
        var given when given.DistinctBy(ChannelChoice.Parse).Count() < given.Length =>
            throw new InputException(_channels.Name, "It names a channel twice. Each of the model's channels needs its own."),
        var given when given.Length == needed => Array.ConvertAll(given, ChannelChoice.Parse),
        _ => throw new InputException(
            _channels.Name, $"Give it once for each of the model's channels, of which there are {needed}."),
    };
}
