using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>Goes through a recording's rows, loading a <see cref="WindowBatch"/> of each channel at a time.</summary>
/// <param name="rows">The rows.</param>
/// <param name="strides">For each channel, the usual samples from one row's start to the next.</param>
internal sealed class WindowLoader(RowPlacement rows, int[] strides) : IDisposable
{
    /// <summary>In a row, over all its channels. A batch takes 64 bytes for each.</summary>
    public const int MostSamples = 1 << 23;

    private const int LongestRun = 64;

    private readonly int[] _firstRows = new int[Lanes.Count];
    private readonly int[] _runLengths = new int[Lanes.Count];
    private readonly int[] _offsets = new int[strides.Length + 1];
    private Scratch _samples;
    private int _next;

    /// <summary>The number of channels.</summary>
    public int Count => strides.Length;

    /// <summary>The windows in the longest run that is loaded. Shorter runs are padded with zeros.</summary>
    public int Windows { get; private set; }

    /// <summary>The first of the rows that are loaded, which are successive.</summary>
    public int FirstRow => _firstRows[0];

    public int Rows => _next - FirstRow;

    public WindowBatch this[int channel] => new()
    {
        Samples = _samples.Vectors[_offsets[channel].._offsets[channel + 1]],
        Count = Windows,
        Length = rows.Length(_firstRows[0], channel),
        Stride = strides[channel],
        Rate = rows.Channels[channel].Rate,
    };

    /// <summary>Loads the next rows, or returns false if there are none.</summary>
    public bool LoadNext()
    {
        if (_next == rows.Count)
        {
            return false;
        }

        ChooseRuns();
        for (var channel = 0; channel < Count; channel++)
        {
            _offsets[channel + 1] = _offsets[channel] + Covered(Windows, channel);
        }

        Dispose();
        _samples = new(_offsets[Count] * Lanes.Count);
        _samples.Span.Clear();
        for (var channel = 0; channel < Count; channel++)
        {
            var target = _samples.Span[(_offsets[channel] * Lanes.Count)..];
            for (var lane = 0; lane < Lanes.Count && _runLengths[lane] > 0; lane++)
            {
                var source = rows.Read(_firstRows[lane], channel, Covered(_runLengths[lane], channel)).Span;
                for (var i = 0; i < source.Length; i++)
                {
                    target[(i * Lanes.Count) + lane] = source[i];
                }
            }
        }

        return true;
    }

    /// <summary>Copies the loaded rows' columns to the start of a table, with 0 for what is not finite.</summary>
    public void Store(Span<Vector512<double>> columns, Span<double> table)
    {
        foreach (ref var value in columns)
        {
            // Adding zero turns -0 into 0.
            value = (value & Vector512.IsFinite(value)) + Vector512<double>.Zero;
        }

        var values = MemoryMarshal.Cast<Vector512<double>, double>(columns);
        var (width, columnLength) = (columns.Length / Windows, Windows * Lanes.Count);
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            for (var window = 0; window < _runLengths[lane]; window++)
            {
                var row = table.Slice((_firstRows[lane] - FirstRow + window) * width, width);
                for (int column = 0, at = (window * Lanes.Count) + lane; column < row.Length; column++, at += columnLength)
                {
                    row[column] = values[at];
                }
            }
        }
    }

    public void Dispose()
    {
        _samples.Dispose();
        _samples = default;
    }

    private int Covered(int windows, int channel) => ((windows - 1) * strides[channel]) + rows.Length(_firstRows[0], channel);

    /// <summary>Gives each lane a run of rows that overlap evenly. All the rows of a batch have the same lengths.</summary>
    private void ChooseRuns()
    {
        // Long runs share more sums, but every lane should get one, and the batch should stay in the cache.
        var (first, length) = (_next, rows.Length(_next, 0));
        var longest = strides[0] >= length || (long)length * Count > MostSamples / 32
            ? 1
            : Math.Min(Math.Min(LongestRun, 4 * length / strides[0]), (rows.Count - first + Lanes.Count - 1) / Lanes.Count);
        Windows = 0;
        for (var lane = 0; lane < Lanes.Count; lane++)
        {
            var start = _firstRows[lane] = _next;
            while (_next < rows.Count && _next - start < longest && rows.HaveSameLengths(first, _next)
                && (_next == start || rows.Follows(_next, strides)))
            {
                _next++;
            }

            _runLengths[lane] = _next - start;
            Windows = Math.Max(Windows, _runLengths[lane]);
        }
    }
}
