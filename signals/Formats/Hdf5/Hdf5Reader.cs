using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Binary;
using PureHDF;
using PureHDF.VOL.Native;

namespace Biosweep.Signals.Formats.Hdf5;

/// <summary>Reads the groups and arrays of an HDF5 file, and counts them against the limits on variables.</summary>
internal sealed class Hdf5Reader(VariableSet variables)
{
    /// <summary>Null if the dataset holds no plain numbers.</summary>
    public static NumberCodec? CodecOf(NativeDataset dataset)
    {
        var (type, bigEndian) = (dataset.Type, Hdf5Guard.IsBigEndian(dataset));
        return type.Class switch
        {
            H5DataTypeClass.FloatingPoint => Codecs.Float(type.Size, bigEndian),
            H5DataTypeClass.FixedPoint =>
                type.FixedPoint.IsSigned ? Codecs.Signed(type.Size, bigEndian) : Codecs.Unsigned(type.Size, bigEndian),
            _ => null,
        };
    }

    /// <summary>Opens the file for as long as <paramref name="read"/> works on its root.</summary>
    public void Open(Action<NativeGroup> read)
    {
        using var stream = new GuardedStream(variables.File);
        try
        {
            Hdf5Guard.Prepare();
            using var root = Hdf5Opener.Open(stream);
            read(root);
            stream.ThrowIfStopped();
        }
        catch (Exception error) when (error is not RecordingFormatException)
        {
            // PureHDF reports damage with exceptions of every type, whose messages may quote the file.
            throw variables.File.Error(
                $"Its HDF5 structure is cut short or damaged near byte {stream.Position:N0}. Save it again.", error);
        }
    }

    public List<IH5Object> Children(NativeGroup group, int depth)
    {
        List<IH5Object> children = [];
        foreach (var child in Hdf5Guard.LinksElsewhere(group) ? throw Elsewhere() : group.Children())
        {
            variables.Visit(depth);
            children.Add(child is IH5UnresolvedLink ? throw Elsewhere() : child);
        }

        // Large groups are listed in the order of a hash.
        children.Sort((first, second) => string.CompareOrdinal(first.Name, second.Name));
        return children;
    }

    /// <summary>The number of elements, once the dataset is known to lie in this file and to unpack within the limits.</summary>
    public double CheckedCount(NativeDataset dataset)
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
        if (!((chunks * sizeof(long) ?? bytes) <= variables.File.Length))
        {
            throw variables.File.Error(
                $"An array declares {count:N0} numbers, more than the file can hold. It is cut short or damaged.");
        }

        variables.Expand(bytes);
        return count;
    }

    /// <summary>Fills each span it is given with the dataset's next bytes.</summary>
    public Action<Span<byte>> Source(NativeDataset dataset) => new Hdf5Slabs(variables.File, dataset).Read;

    private RecordingFormatException Elsewhere() =>
        variables.File.Error("It has links, or data kept in other files. Save the arrays in the file itself.");
}
