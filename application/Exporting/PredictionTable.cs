using Biosweep.Signals.Features;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Exporting;

/// <summary>A model's predictions as flat rows.</summary>
internal static class PredictionTable
{
    public static FlatTable<PredictedRow> Of(ModelCard card, IEnumerable<FilePrediction> files)
    {
        var table = new FlatTable<PredictedRow>(
            files.SelectMany(file => file.Rows.Select((_, row) => new PredictedRow(file, row))));
        table.Text("file", line => line.File.Path);
        if (card.Input.Rows.Kind is RowKind.Window or RowKind.Event)
        {
            table.Number("start_s", line => line.Origin.Seconds);
        }
        else if (card.Input.Rows.Kind == RowKind.Beat)
        {
            table.Number("time_s", line => line.Origin.Seconds);
            table.Number("sample", line => line.Origin.Sample);
            table.Text("symbol", line => line.Origin.Symbol);
        }

        table.Text("predicted", line => card.Classes[line.File.ClassOf(line.Row)]);
        foreach (var (label, name) in card.Classes.Index())
        {
            table.Number($"score_{name}", line => line.File.Values[line.Row, label]);
        }

        return table;
    }

    /// <summary>The same with successive windows of one class merged.</summary>
    /// <exception cref="InputException">The model's rows are not windows.</exception>
    public static FlatTable<ClassStretch> OfStretches(ModelCard card, IEnumerable<FilePrediction> files)
    {
        var signal = card.Input.Signal;
        var window = signal.Window ?? throw new InputException(
            "--stretches", $"This merges windows, and the model classifies each {card.Input.Rows.Noun}.");
        var table = new FlatTable<ClassStretch>(files.SelectMany(file => ClassStretch.Of(file, window, signal.Step ?? window)));
        table.Text("file", stretch => stretch.Path);
        table.Number("start_s", stretch => stretch.Start);
        table.Number("end_s", stretch => stretch.End);
        table.Text("predicted", stretch => card.Classes[stretch.Class]);
        table.Number("windows", stretch => stretch.Windows);
        return table;
    }
}

internal sealed record PredictedRow(FilePrediction File, int Row)
{
    public RowOrigin Origin => File.Rows[Row];
}
