using System.CommandLine;
using Biosweep.Application.Exporting;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Views;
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
    private readonly Option<bool> _json = JsonOption();

    public PredictCommand()
        : base(
            "predict",
            "Classify new recordings with an exported model, and print CSV.",
            "biosweep predict lumbar.model visit1.edf visit2.edf",
            "biosweep predict beats.model holter.csv --rate 250 --channel II --json")
    {
        Add(_model, _files, _rate, _unit, _channels, _annotations, _stretches, _json);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var model = ExportedModel.Read(args.GetRequiredValue(_model));
        var predictor = new Predictor(model, Workers.AllCores(cancellation))
        {
            Reading = new() { Rate = args.GetValue(_rate), Annotations = args.GetValue(_annotations) },
            Channels = Channels(args, model.Card.Input.Channels.Count),
            Unit = args.GetValue(_unit),
        };
        var files = await predictor.PredictAsync(args.GetRequiredValue(_files), terminal, cancellation);
        foreach (var file in files)
        {
            foreach (var remark in file.Remarks)
            {
                terminal.Warn($"{file.Path}: {remark}");
            }
        }

        if (args.GetValue(_stretches))
        {
            terminal.Write(PredictionTable.OfStretches(model.Card, files), args.GetValue(_json));
        }
        else
        {
            terminal.Write(PredictionTable.Of(model.Card, files), args.GetValue(_json));
        }


        await terminal.Out.FlushAsync(cancellation);
        Problem[] refusals =
            [.. files.Where(file => file.Refusal is not null).Select(file => new Problem(file.Path, file.Refusal!))];
        if (refusals.Length < files.Length)
        {
            terminal.Note($"A research model, not a diagnosis. It had {CardView.Describe(model.Card.Estimate)}");
        }

        return refusals.Length == 0 ? 0 : throw new InputException(refusals);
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
