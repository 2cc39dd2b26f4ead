using System.Text.Json;
using Biosweep.Application.Exporting;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Views;

/// <summary>Predictions as flat rows, with the same columns in CSV and in JSON.</summary>
internal sealed class PredictionRows(ModelCard card, IReadOnlyList<FilePrediction> files)
{
    private const int FlushBytes = 1 << 16;

    private readonly Column[] _columns = [.. ColumnsOf(card)];

    public void Write(CsvWriter csv)
    {
        foreach (var column in _columns)
        {
            csv.Text(column.Name);
        }

        csv.EndRow();
        ForEachRow((file, row) =>
        {
            foreach (var column in _columns)
            {
                if (column.Number is { } number)
                {
                    csv.Number(number(file, row));
                }
                else
                {
                    csv.Text(column.Text!(file, row));
                }
            }

            csv.EndRow();
        });
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        ForEachRow((file, row) =>
        {
            json.WriteStartObject();
            foreach (var column in _columns)
            {
                if (column.Number is { } number)
                {
                    json.WriteNumber(column.Name, number(file, row));
                }
                else
                {
                    json.WriteString(column.Name, column.Text!(file, row));
                }
            }

            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        });
        json.WriteEndArray();
    }

    private static IEnumerable<Column> ColumnsOf(ModelCard card)
    {
        yield return new("file", Text: (file, _) => file.Path);
        if (card.Input.Signal.Window is not null)
        {
            yield return new("start_s", Number: (file, row) => file.Rows[row].Seconds);
        }

        if (card.Input.Beats is not null)
        {
            yield return new("time_s", Number: (file, row) => file.Rows[row].Seconds);
            yield return new("sample", Number: (file, row) => file.Rows[row].Sample);
            yield return new("symbol", Text: (file, row) => file.Rows[row].Symbol);
        }

        yield return new("predicted", Text: (file, row) => card.Classes[file.ClassOf(row)]);
        foreach (var (label, name) in card.Classes.Index())
        {
            yield return new($"score_{name}", Number: (file, row) => file.Scores[row, label]);
        }
    }

    private void ForEachRow(Action<FilePrediction, int> write)
    {
        foreach (var file in files)
        {
            for (var row = 0; row < file.Rows.Count; row++)
            {
                write(file, row);
            }
        }
    }

    private sealed record Column(
        string Name, Func<FilePrediction, int, string?>? Text = null, Func<FilePrediction, int, double>? Number = null);
}
