using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Binary;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>
/// Version 7.3, which is HDF5: a structure is a group, and a cell is a list of references into the group <c>#refs#</c>.
/// </summary>
internal sealed class Mat73Reader(VariableSet workspace)
{
    private const int SlabBytes = 16 << 20;

    private readonly Dictionary<ulong, IH5Object> _referenced = [];

    // Arrays wait until all have been sized, so that a file past a limit is refused before any is unpacked.
    private readonly List<Action> _arrayReads = [];

    public static void Read(VariableSet workspace)
    {
        using var stream = new Hdf5Stream(workspace.File);
        try
        {
            Hdf5Guard.Prepare();
            using var root = H5File.Open(stream, leaveOpen: true);
            new Mat73Reader(workspace).ReadRoot(root);
            stream.ThrowIfStopped();
        }
        catch (Exception error) when (error is not RecordingFormatException)
        {
            // PureHDF reports damage with exceptions of every type, whose messages may quote the file.
            throw workspace.File.Error(
                $"Its HDF5 structure is cut short or damaged near byte {stream.Position:N0}. Save it again.", error);
        }
    }

    private static string? ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") &&
            item.Attribute("MATLAB_class") is { Type: { Class: H5DataTypeClass.String, Size: <= 256 } } attribute
            ? attribute.Read<string>().TrimEnd('\0')
            : null;

    private void ReadRoot(NativeGroup root)
    {
        var children = Children(root, 0);
        if (children.Find(child => child.Name == "#refs#") is NativeGroup references)
        {
            Children(references, 0).ForEach(child => _referenced[Hdf5Guard.AddressOf(child)] = child);
        }

        children.FindAll(child => !child.Name.StartsWith('#')).ForEach(child => ReadItem(child, VariablePath.Of(child.Name), 0));
        _arrayReads.ForEach(read => read());
    }

    private List<IH5Object> Children(NativeGroup group, int depth)
    {
        List<IH5Object> children = [];
        foreach (var child in Hdf5Guard.LinksElsewhere(group) ? throw Elsewhere() : group.Children())
        {
            workspace.Visit(depth);
            children.Add(child is IH5UnresolvedLink ? throw Elsewhere() : child);
        }

        // Large groups are listed in the order of a hash.
        children.Sort((first, second) => string.CompareOrdinal(first.Name, second.Name));
        return children;
    }

    private void ReadItem(IH5Object item, VariablePath path, int depth)
    {
        var kind = ClassOf(item);
        if (item.AttributeExists("MATLAB_empty"))
        {
            workspace.AddText(path, "");
        }
        else if (item.AttributeExists("MATLAB_object_decode") || item.AttributeExists("MATLAB_sparse"))
        {
            workspace.Unsupported++;
        }
        else if (item is NativeGroup group)
        {
            Children(group, depth + 1).ForEach(field => ReadField(field, path, depth + 1));
        }
        else if (item is NativeDataset dataset && kind != "logical")
        {
            ReadDataset(dataset, path, kind == "char", depth);
        }
    }

    // In an array of structures, each field is a list of references with no class, one for each element.
    private void ReadField(IH5Object field, VariablePath parent, int depth)
    {
        if (field is NativeDataset { Type.Class: H5DataTypeClass.Reference } list && ClassOf(list) is null)
        {
            ReadReferences(list, i => parent.Element(i).Field(field.Name), depth);
        }
        else
        {
            ReadItem(field, parent.Field(field.Name), depth);
        }
    }

    private void ReadDataset(NativeDataset dataset, VariablePath path, bool isText, int depth)
    {
        var (type, bigEndian) = (dataset.Type, Hdf5Guard.IsBigEndian(dataset));
        var codec = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => Codecs.Float(type.Size, bigEndian),
            H5DataTypeClass.FixedPoint =>
                type.FixedPoint.IsSigned ? Codecs.Signed(type.Size, bigEndian) : Codecs.Unsigned(type.Size, bigEndian),
            _ => null,
        };

        // HDF5 lists the sides from the slowest, and MATLAB from the fastest.
        var count = CheckedCount(dataset);
        long[] shape = [.. dataset.Space.Dimensions.Select(side => (long)side).Reverse()];
        if (type.Class == H5DataTypeClass.Reference)
        {
            ReadReferences(dataset, path.Cell, depth);
        }
        else if (codec is null)
        {
            workspace.Unsupported++;
        }
        else if (!isText)
        {
            _arrayReads.Add(() => workspace.AddArray(path, shape, codec, Source(dataset)));
        }
        else if (count <= VariableSet.LongestText)
        {
            workspace.AddText(path, codec.Read(Source(dataset), (int)count), shape.FirstOrDefault(1));
        }
    }

    private void ReadReferences(NativeDataset list, Func<long, VariablePath> pathOf, int depth)
    {
        var addresses = new ulong[(int)Math.Min(CheckedCount(list), Limits.Variables + 1)];
        Source(list)(MemoryMarshal.AsBytes(addresses.AsSpan()));
        for (var i = 0; i < addresses.Length; i++)
        {
            workspace.Visit(depth + 1);
            var item = _referenced.GetValueOrDefault(addresses[i])
                ?? throw workspace.File.Error("A cell refers to data that are not in the file.");
            ReadItem(item, pathOf(i), depth + 1);
        }
    }

    /// <summary>The number of elements, once the dataset is known to lie in this file and to unpack within the limits.</summary>
    private double CheckedCount(NativeDataset dataset)
    {
        if (Hdf5Guard.IsStoredElsewhere(dataset))
        {
            throw Elsewhere();
        }

        var sides = dataset.Space.Dimensions;
        var chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? dataset.Layout.Chunks : null;
        var count = sides.Aggregate(1.0, (product, side) => product * side);
        var chunks = chunk?.Zip(sides, (step, side) => Math.Ceiling((double)side / step))
            .Aggregate(1.0, (product, along) => product * along);
        var bytes = dataset.Type.Size * (chunk?.Aggregate(chunks!.Value, (product, step) => product * step) ?? count);

        // Chunks that were never written read as zeros, so only the file's size bounds them.
        if (!((chunks * sizeof(long) ?? bytes) <= workspace.File.Length))
        {
            throw workspace.File.Error(
                $"An array declares {count:N0} numbers, more than the file can hold. It is cut short or damaged.");
        }

        workspace.Expand(bytes);
        return count;
    }

    /// <summary>The dataset's bytes in order, fetched in slabs of whole chunks so that a large one is never held twice.</summary>
    private static Action<Span<byte>> Source(NativeDataset dataset)
    {
        var sides = dataset.Space.Dimensions;
        var rowBytes = sides.Skip(1).Aggregate((ulong)dataset.Type.Size, (product, side) => product * side);
        var step = dataset.Layout.Class == H5DataLayoutClass.Chunked ? dataset.Layout.Chunks[0] : 1;
        var (slab, row) = (Memory<byte>.Empty, 0UL);
        return bytes =>
        {
            while (!bytes.IsEmpty)
            {
                if (slab.IsEmpty)
                {
                    var wanted = Math.Max(1, SlabBytes / rowBytes / step) * step;
                    var most = Math.Max(1, int.MaxValue / 2 / rowBytes);
                    var rows = Math.Min(Math.Min(wanted, most), sides.FirstOrDefault(1UL) - row);
                    var selection = sides is [_, .. var rest]
                        ? new HyperslabSelection(sides.Length, [row, .. new ulong[rest.Length]], [rows, .. rest])
                        : null;
                    slab = new byte[rows > 0 ? rows * rowBytes : throw new EndOfStreamException()];
                    dataset.Read(slab.Span, selection);
                    row += rows;
                }

                var count = Math.Min(bytes.Length, slab.Length);
                slab.Span[..count].CopyTo(bytes);
                slab = slab[count..];
                bytes = bytes[count..];
            }
        };
    }

    private RecordingFormatException Elsewhere() =>
        workspace.File.Error(
            "It has links, or data kept in other files, which MATLAB never writes. Save the arrays in the file itself.");
}
