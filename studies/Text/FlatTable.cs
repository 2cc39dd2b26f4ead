using System.Text.Json;

namespace Biosweep.Studies.Text;

/// <summary>Rows with the same named columns in CSV and in JSON. The columns are known only when a command runs.</summary>
internal sealed class FlatTable<TRow>(IEnumerable<TRow> rows)
{
    private const int FlushBytes = 1 << 16;

    private readonly OrderedDictionary<string, Cell> _columns = [];

    public IEnumerable<TRow> Rows => rows;

    public IEnumerable<KeyValuePair<string, Cell>> Columns => _columns;

    /// <summary>Adds a column, unless there is one of that name.</summary>
    public void Text(string name, Func<TRow, string?> text) => _columns.TryAdd(name, new(text, null));

    /// <inheritdoc cref="Text"/>
    public void Number(string name, Func<TRow, double?> number) => _columns.TryAdd(name, new(null, number));

    /// <inheritdoc cref="Text"/>
    public void Whole(string name, Func<TRow, int?> number) =>
        _columns.TryAdd(name, new(null, row => number(row)) { IsWhole = true });

    public void Write(CsvWriter csv)
    {
        csv.Row(_columns.Keys);
        foreach (var row in rows)
        {
            foreach (var (text, number) in _columns.Values)
            {
                if (number is null)
                {
                    csv.Text(text!(row));
                }
                else
                {
                    csv.Number(number(row));
                }
            }

            csv.EndRow();
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var row in rows)
        {
            json.WriteStartObject();
            foreach (var (name, cell) in _columns)
            {
                if (cell.Number?.Invoke(row) is { } number)
                {
                    json.WriteNumber(name, number);
                }
                else
                {
                    json.WriteString(name, cell.Text?.Invoke(row));
                }
            }

            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    /// <summary>How a column gets its value, which is either text or a number.</summary>
    public sealed record Cell(Func<TRow, string?>? Text, Func<TRow, double?>? Number)
    {
        public bool IsWhole { get; init; }
    }
}
