using Biosweep.Signals.Formats.Binary;
using PureHDF;
using PureHDF.VOL.Native;

namespace Biosweep.Signals.Formats.Hdf5;

/// <summary>
/// PLUX's OpenSignals: a group for each device, with the counts of each input in <c>raw/channel_N</c>. A group is named by
/// its device's address, which is not kept.
/// </summary>
internal sealed class OpenSignalsFormat() : RecordingFormat("opensignals", "OpenSignals HDF5")
{
    private const string Rate = "sampling rate", Prefix = "channel_";

    public override bool Recognises(SourceFile file) =>
        file.Start is [0x89, (byte)'H', (byte)'D', (byte)'F', (byte)'\r', (byte)'\n', 0x1A, (byte)'\n', ..];

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var hdf5 = new Hdf5Reader(new(file));
        List<Channel> channels = [];
        hdf5.Open(root =>
        {
            foreach (var device in hdf5.Children(root, 0).OfType<NativeGroup>().Where(group => group.AttributeExists(Rate)))
            {
                var inputs = hdf5.Children(device, 1).OfType<NativeGroup>().Where(group => group.Name == "raw")
                    .SelectMany(raw => hdf5.Children(raw, 2)).OfType<NativeDataset>()
                    .Where(input => input.Name.StartsWith(Prefix, StringComparison.Ordinal))
                    .OrderBy(input => input.Name.Length);
                channels.AddRange(inputs.Select(input => ReadInput(input, RateOf(device.Attribute(Rate)))));
            }
        });
        return channels.Count > 0 ? new(channels) : throw file.Error(
            "It is HDF5, but not from OpenSignals or MATLAB. Export its signals as EDF, NumPy arrays, Parquet or CSV.");

        Channel ReadInput(NativeDataset input, double? rate)
        {
            var count = hdf5.CheckedCount(input);
            file.CheckSize(channels.Count + 1, count, 0);
            return Hdf5Reader.CodecOf(input) is { } codec && input.Space.Dimensions.Count(side => side > 1) <= 1
                ? new(NameOf(input), null, rate, codec.Read(file.Spill, hdf5.Source(input), (int)count).ToSamples())
                : throw file.Error($"Channel {channels.Count + 1} is not a list of numbers.");
        }
    }

    private static string NameOf(NativeDataset input) =>
        (input.AttributeExists("label") ? TextOf(input.Attribute("label")) : null) ?? input.Name;

    private static string? TextOf(IH5Attribute attribute) =>
        attribute is { Type: { Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength, Size: <= 256 } } &&
        attribute.Read<string>()?.Trim('\0', ' ') is { Length: > 0 and <= 256 } text
            ? text
            : null;

    private static double? RateOf(IH5Attribute attribute) => (attribute.Type.Class, attribute.Type.Size) switch
    {
        (H5DataTypeClass.FixedPoint, 2) => attribute.Read<ushort>(),
        (H5DataTypeClass.FixedPoint, 4) => attribute.Read<int>(),
        (H5DataTypeClass.FixedPoint, 8) => attribute.Read<long>(),
        (H5DataTypeClass.FloatingPoint, 4) => attribute.Read<float>(),
        (H5DataTypeClass.FloatingPoint, 8) => attribute.Read<double>(),
        _ => HeaderText.Number(TextOf(attribute)),
    };
}
