using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>
/// One channel's values of a set, a feature at a time. They rest on all the recording's beats, and so are computed before any row
/// is taken. Those that outgrow the memory of <paramref name="room"/> wait in its file.
/// </summary>
/// <param name="names">The set's features.</param>
/// <param name="beats">Each row's place among all the beats.</param>
/// <param name="room">Where the values go.</param>
internal sealed class BeatColumns(IReadOnlyList<string> names, List<int> beats, SpillFile room)
{
    private const int BlockRows = 2048;

    private readonly List<Column> _columns = [];

    /// <summary>Adds a feature, such as <c>pre_local</c>, given each beat's value. NaN marks one that is undefined.</summary>
    public void Add(string feature, Func<int, double> ofBeat) => AddByRow(feature, row => ofBeat(beats[row]));

    /// <summary>The same, given each row's value.</summary>
    public void AddByRow(string feature, Func<int, double> ofRow)
    {
        var place = names.TakeWhile(name => !name.EndsWith($".{feature}", StringComparison.Ordinal)).Count();
        var column = new Column(names[place], place, room.NewStream((long)sizeof(double) * beats.Count), []);
        Span<double> block = stackalloc double[BlockRows];
        for (var first = 0; first < beats.Count; first += BlockRows)
        {
            var values = block[..Math.Min(BlockRows, beats.Count - first)];
            for (var i = 0; i < values.Length; i++)
            {
                if (!double.IsFinite(values[i] = ofRow(first + i)))
                {
                    column.Undefined.Add(first + i);
                }
            }

            column.Values.Write(MemoryMarshal.AsBytes(values));
        }

        _columns.Add(column);
    }

    /// <summary>
    /// Marks the rows in which one of some features is not finite, and names the first such in the first such row.
    /// </summary>
    public static string? MarkUndefined(BeatColumns[] channels, IReadOnlyList<string> features, bool[] rows)
    {
        var faulty = channels.SelectMany(own => features.Select(name => own._columns.Single(column => column.Name == name)))
            .Where(column => column.Undefined.Count > 0)
            .ToList();
        faulty.ForEach(column => column.Undefined.ForEach(row => rows[row] = true));
        return faulty.MinBy(column => column.Undefined[0])?.Name;
    }

    /// <summary>Copies some ascending rows, passing over each <see cref="TableBuilder.NoRow"/>.</summary>
    public void CopyTo(int[] rows, ChannelCells cells)
    {
        Span<double> block = stackalloc double[BlockRows];
        foreach (var (_, place, values, _) in _columns)
        {
            for (int i = 0, first = 0, end = 0; i < rows.Length; i++)
            {
                if (rows[i] >= end)
                {
                    (first, end) = (rows[i], Math.Min(rows[i] + BlockRows, beats.Count));
                    values.Position = (long)sizeof(double) * first;
                    values.ReadExactly(MemoryMarshal.AsBytes(block[..(end - first)]));
                }

                if (rows[i] != TableBuilder.NoRow)
                {
                    cells[i][place] = block[rows[i] - first];
                }
            }
        }
    }

    private sealed record Column(string Name, int Place, Stream Values, List<int> Undefined);
}
