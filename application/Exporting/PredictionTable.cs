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
        if (card.Input.Rows.Kind == RowKind.Window)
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
            table.Number($"score_{name}", line => line.File.Scores[line.Row, label]);
        }

        return table;
    }
}

internal sealed record PredictedRow(FilePrediction File, int Row)
{
    public RowOrigin Origin => File.Rows[Row];
}
