using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Biosweep.Signals.Formats.Hdf5;

/// <summary>Gives a dataset's bytes in order. It fetches them in slabs of whole chunks, so that each is unpacked once.</summary>
internal sealed class Hdf5Slabs
{
    private readonly SourceFile _file;
    private readonly NativeDataset _dataset;
    private readonly ulong[] _sides;
    private readonly ulong _slabBytes;
    private readonly IEnumerator<Memory<byte>> _slabs;
    private Memory<byte> _rest;
    private byte[] _room = [];

    public Hdf5Slabs(SourceFile file, NativeDataset dataset, int slabBytes = 16 << 20)
    {
        (_file, _dataset, _sides, _slabBytes) = (file, dataset, dataset.Space.Dimensions, (ulong)slabBytes);
        var isWide = _sides is [<= Limits.Channels and var rows, var columns]
            && Math.Min(rows, ChunkSide(0)) * columns * NumberBytes > _slabBytes;
        _slabs = (isWide ? ByColumns() : ByRows()).GetEnumerator();
    }

    private ulong NumberBytes => (ulong)_dataset.Type.Size;

    public void Read(Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            _rest = !_rest.IsEmpty ? _rest : _slabs.MoveNext() ? _slabs.Current : throw new EndOfStreamException();
            var count = Math.Min(bytes.Length, _rest.Length);
            _rest.Span[..count].CopyTo(bytes);
            _rest = _rest[count..];
            bytes = bytes[count..];
        }
    }

    private IEnumerable<Memory<byte>> ByRows()
    {
        var rowBytes = _sides.Skip(1).Aggregate(NumberBytes, (product, side) => product * side);
        var (all, step) = (_sides.FirstOrDefault(1UL), Math.Min(Step(0, rowBytes), Math.Max(1, int.MaxValue / 2 / rowBytes)));
        for (var row = 0UL; row < all; row += step)
        {
            var rows = Math.Min(step, all - row);
            yield return Fetch(
                rows * rowBytes,
                _sides is [_, .. var rest] ? new(_sides.Length, [row, .. new ulong[rest.Length]], [rows, .. rest]) : null);
        }
    }

    // MATLAB's columns are rows here, and each of its chunks holds a little of several long ones. So they are sorted out first.
    private IEnumerable<Memory<byte>> ByColumns()
    {
        for (var row = 0UL; row < _sides[0]; row += ChunkSide(0))
        {
            foreach (var stream in Sort(row, Math.Min(ChunkSide(0), _sides[0] - row)))
            {
                for (stream.Position = 0; stream.Read(_room) is > 0 and var count;)
                {
                    yield return _room.AsMemory(0, count);
                }
            }
        }
    }

    private Stream[] Sort(ulong first, ulong rows)
    {
        var columns = _sides[1];
        Stream[] sorted = [.. Enumerable.Range(0, (int)rows).Select(_ => _file.Spill.NewStream((long)(columns * NumberBytes)))];
        for (var (column, step) = (0UL, Step(1, rows * NumberBytes)); column < columns; column += step)
        {
            var width = Math.Min(step, columns - column);
            var slab = Fetch(rows * width * NumberBytes, new(2, [first, column], [rows, width]));
            foreach (var (row, stream) in sorted.Index())
            {
                stream.Write(slab.Span.Slice(row * (slab.Length / sorted.Length), slab.Length / sorted.Length));
            }
        }

        return sorted;
    }

    private ulong ChunkSide(int axis) => _dataset.Layout.Class == H5DataLayoutClass.Chunked ? _dataset.Layout.Chunks[axis] : 1;

    /// <summary>How many rows or columns of so many bytes make a slab.</summary>
    private ulong Step(int axis, ulong bytesEach) => Math.Max(1, _slabBytes / bytesEach / ChunkSide(axis)) * ChunkSide(axis);

    private Memory<byte> Fetch(ulong bytes, HyperslabSelection? selection)
    {
        _room = (ulong)_room.Length >= bytes ? _room : new byte[bytes];
        var slab = _room.AsMemory(0, (int)bytes);
        _dataset.Read(Hdf5Guard.Access(_file.Length), slab.Span, selection);
        return slab;
    }
}
