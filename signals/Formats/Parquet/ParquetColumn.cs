using System.Text;

namespace Biosweep.Signals.Formats.Parquet;

/// <summary>A column as the cells of a text. They are added in order, and then read in order.</summary>
/// <param name="heading">Its heading.</param>
/// <param name="cells">Takes each cell's length and UTF-8.</param>
internal sealed class ParquetColumn(string heading, BinaryWriter cells)
{
    private string? _first;

    public string Heading => heading;

    /// <summary>Whether it is read, but says nothing that its table needs.</summary>
    public bool IsUseless { get; set; }

    public int Count { get; private set; }

    /// <summary>About as many as it takes in a text.</summary>
    public long Bytes => cells.BaseStream.Length + 1024;

    /// <summary>Whether any cell differs from the first.</summary>
    public bool Varies { get; private set; }

    /// <summary>An empty column in an empty stream.</summary>
    public static ParquetColumn In(Stream room, string heading) =>
        new(heading, new(room is MemoryStream ? room : new BufferedStream(room, 16 << 10)));

    public void Add(string cell)
    {
        cells.Write(cell);
        Varies = Varies || cell != (_first ??= cell);
        Count++;
    }

    /// <summary>A reader whose strings are the cells. Any earlier one can no longer be used.</summary>
    public BinaryReader Open()
    {
        cells.BaseStream.Position = 0;
        return new(cells.BaseStream, Encoding.UTF8, leaveOpen: true);
    }
}
