using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Hdf5;
using PureHDF;
using PureHDF.VOL.Native;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>
/// Version 7.3, which is HDF5: a structure is a group, and a cell is a list of references into the group <c>#refs#</c>.
/// </summary>
internal sealed class Mat73Reader(VariableSet variables, MatSelection selection)
{
    private readonly Hdf5Reader _hdf5 = new(variables);
    private readonly Dictionary<ulong, IH5Object> _referenced = [];

    // Arrays wait until all have been sized, so that a file past a limit is refused before any is unpacked.
    private readonly List<Action> _arrayReads = [];

    public void Read() => _hdf5.Open(ReadRoot);

    private static string? ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") &&
            item.Attribute("MATLAB_class") is { Type: { Class: H5DataTypeClass.String, Size: <= 256 } } attribute
            ? attribute.Read<string>().TrimEnd('\0')
            : null;

    private void ReadRoot(NativeGroup root)
    {
        var children = _hdf5.Children(root, 0);
        if (children.Find(child => child.Name == "#refs#") is NativeGroup references)
        {
            _hdf5.Children(references, 0).ForEach(child => _referenced[Hdf5Guard.AddressOf(child)] = child);
        }

        children.FindAll(child => !child.Name.StartsWith('#')).ForEach(child => ReadItem(child, VariablePath.Of(child.Name), 0));
        _arrayReads.ForEach(read => read());
    }

    private void ReadItem(IH5Object item, VariablePath path, int depth)
    {
        if (!selection.Wants(path))
        {
            return;
        }

        var kind = ClassOf(item);
        if (item.AttributeExists("MATLAB_empty"))
        {
            variables.AddText(path, "");
        }
        else if (item.AttributeExists("MATLAB_object_decode") || item.AttributeExists("MATLAB_sparse"))
        {
            variables.Unsupported++;
        }
        else if (item is NativeGroup group)
        {
            _hdf5.Children(group, depth + 1).ForEach(field => ReadField(field, path, depth + 1));
        }
        else if (item is NativeDataset dataset && kind != "logical")
        {
            ReadDataset(dataset, path, kind == "char", depth);
        }
    }

    // In an array of structures, each field is a list of references with no class, one for each element.
    private void ReadField(IH5Object field, VariablePath parent, int depth)
    {
        if (field is NativeDataset { Type.Class: H5DataTypeClass.Reference } list && ClassOf(list) is null &&
            selection.Wants(parent.Field(field.Name)))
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
        // HDF5 lists the sides from the slowest, and MATLAB from the fastest.
        var (count, codec) = (_hdf5.CheckedCount(dataset), Hdf5Reader.CodecOf(dataset));
        long[] shape = [.. dataset.Space.Dimensions.Select(side => (long)side).Reverse()];
        if (dataset.Type.Class == H5DataTypeClass.Reference)
        {
            ReadReferences(dataset, path.Cell, depth);
        }
        else if (codec is null)
        {
            variables.Unsupported++;
        }
        else if (!isText)
        {
            _arrayReads.Add(() => variables.AddArray(path, selection.Shape(shape), codec, _hdf5.Source(dataset)));
        }
        else if (count <= VariableSet.LongestText)
        {
            variables.AddText(path, codec.Read(_hdf5.Source(dataset), (int)count), shape.FirstOrDefault(1));
        }
    }

    private void ReadReferences(NativeDataset list, Func<long, VariablePath> pathOf, int depth)
    {
        var addresses = new ulong[(int)Math.Min(_hdf5.CheckedCount(list), Limits.Variables + 1)];
        _hdf5.Source(list)(MemoryMarshal.AsBytes(addresses.AsSpan()));
        for (var i = 0; i < addresses.Length; i++)
        {
            variables.Visit(depth + 1);
            var item = _referenced.GetValueOrDefault(addresses[i])
                ?? throw variables.File.Error("A cell refers to data that are not in the file.");
            ReadItem(item, pathOf(i), depth + 1);
        }
    }
}
