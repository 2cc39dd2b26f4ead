using System.Text.Json;
using Biosweep.Signals.Features;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Views;

/// <summary>Single channels' features as flat rows, in which a feature that two sets share appears once.</summary>
internal sealed class FeatureRows(FeatureRecipe recipe)
{
    private const int FlushBytes = 1 << 16;

    private readonly List<(string Channel, FeatureTable Table)> _tables = [];

    public bool IsEmpty => _tables.Count == 0;

    private bool ByWindow => recipe.Signal.Window is not null;

    private bool ByBeat => recipe.Beats is not null;

    public void Add(string channel, FeatureTable table) => _tables.Add((channel, table));

    public void Write(CsvWriter csv)
    {
        var columns = Columns();
        string[] places = ByWindow ? ["start_s"] : ByBeat ? ["sample", "symbol"] : [];
        foreach (var name in (string[])["channel", .. places, .. columns.Select(column => column.Name)])
        {
            csv.Text(name);
        }

        csv.EndRow();
        foreach (var (channel, table) in _tables)
        {
            for (var row = 0; row < table.Rows.Count; row++)
            {
                csv.Text(channel);
                if (ByWindow)
                {
                    csv.Number(table.Rows[row].Seconds);
                }
                else if (ByBeat)
                {
                    csv.Number(table.Rows[row].Sample);
                    csv.Text(table.Rows[row].Symbol);
                }

                foreach (var column in columns)
                {
                    csv.Number(column.Value(table, row));
                }

                csv.EndRow();
            }
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        var columns = Columns();
        json.WriteStartArray();
        foreach (var (channel, table) in _tables)
        {
            for (var row = 0; row < table.Rows.Count; row++)
            {
                json.WriteStartObject();
                json.WriteString("channel", channel);
                if (ByWindow)
                {
                    json.WriteNumber("start_s", table.Rows[row].Seconds);
                }
                else if (ByBeat)
                {
                    json.WriteNumber("sample", table.Rows[row].Sample);
                    json.WriteString("symbol", table.Rows[row].Symbol);
                }

                foreach (var column in columns)
                {
                    json.WriteNumber(column.Name, column.Value(table, row));
                }

                json.WriteEndObject();
                if (json.BytesPending > FlushBytes)
                {
                    json.Flush();
                }
            }
        }

        json.WriteEndArray();
    }

    private Column[] Columns() =>
    [
        .. _tables[0].Table.Blocks
            .SelectMany((block, at) => block.Names.Select((name, index) => new Column(name, at, index, block.Names.Count)))
            .DistinctBy(column => column.Name),
    ];

    private sealed record Column(string Name, int Block, int Index, int Width)
    {
        public double Value(FeatureTable table, int row) => table.Blocks[Block].Values.Span[(row * Width) + Index];
    }
}
