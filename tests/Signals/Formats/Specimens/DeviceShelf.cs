using System.Text;
using Parquet;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>The specimens that hold <see cref="TwoLeads"/>: one for each variant of each device's format.</summary>
internal static class DeviceShelf
{
    private static readonly ScpWriter Scp = new(TwoLeads.One, TwoLeads.Two);
    private static readonly double[] Values = TwoLeads.Microvolts(TwoLeads.Interleaved);

    public static IReadOnlyDictionary<string, Func<Specimen[]>> ByParser { get; } = new Dictionary<string, Func<Specimen[]>>
    {
        ["muse"] = () => Specimen.Each("r.xml", Latin1(EcgXmlWriter.Muse())),
        ["philips"] = () => Specimen.Each(
            "r.xml",
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(EcgXmlWriter.Philips(plain: false))],
            Latin1(EcgXmlWriter.Philips(plain: true)),
            Latin1(EcgXmlWriter.PhilipsXli())),
        ["aecg"] = () => Specimen.Each(
            "r.xml",
            Latin1(EcgXmlWriter.Aecg(EcgXmlWriter.AecgSet("00", TwoLeads.Named))),
            Latin1(EcgXmlWriter.Aecg(
                EcgXmlWriter.AecgSet("00.000", ("I", TwoLeads.One[..10]), ("II", TwoLeads.Two)),
                EcgXmlWriter.AecgSet("00.020", ("I", TwoLeads.One[10..]), ("II", TwoLeads.Two[10..20]))))),
        ["scp"] = () => Specimen.Each(
            "r.scp",
            Scp.Write(),
            (Scp with { Differences = 2, Subtracts = true }).Write(),
            (Scp with { Differences = 1, Tables = ScpWriter.OwnTables }).Write(),
            (Scp with { Tables = ScpWriter.Plain, Subtracts = true }).Write()),
        ["dicom"] = () => Specimen.Each(
            "r.dcm",
            new DicomWriter().Write(),
            new DicomWriter(DicomWriter.BigEndian) { StatesLengths = false }.Write(),
            new DicomWriter(DicomWriter.Deflated) { StatesLengths = false }.Write(),
            new DicomWriter(DicomWriter.Implicit) { StatesLengths = false }.Write(),
            new DicomWriter(DicomWriter.Implicit) { HasPreamble = false }.Write()),
        ["ishne"] = () => Specimen.Each("r.ecg", LabWriter.Ishne(), LabWriter.Ishne(stated: 2 * TwoLeads.Length)),
        ["acq"] = () => Specimen.Each(
            "r.acq",
            new AcqWriter(42).Write(),
            new AcqWriter(45, Compressed: true).Write(),
            new AcqWriter(84, BigEndian: true).Write(),
            new AcqWriter(132, BigEndian: true, Compressed: true).Write()),
        ["brainvision"] = BrainVision,
        ["xdf"] = () => Specimen.Each("r.xdf", Xdf("int16", "i2"), Xdf("float32", "f4"), Xdf("int64", "i8")),
        ["opensignals"] = () => Specimen.Each("r.h5", LabWriter.OpenSignals(500L), LabWriter.OpenSignals(500.0)),
        ["eeglab"] = () =>
        [
            .. Specimen.Each(
                "r.set",
                MatWriter.Version5(("EEG", LabWriter.Eeglab())),
                MatWriter.Version5(false, true, LabWriter.Eeglab(trials: 2))),
            new(("r.set", MatWriter.Version5(LabWriter.Eeglab($"{Planted.Name}.fdt"))),
                ("r.fdt", new Bytes().Numbers("f4", Values))),
        ],
        ["eeglab-hdf5"] = () => Specimen.Each("r.set", MatWriter.Version73(false, ("EEG", LabWriter.Eeglab(trials: 2)))),
        ["parquet"] = () => Specimen.Each("r.parquet", [.. new[]
        {
            CompressionMethod.None, CompressionMethod.Snappy, CompressionMethod.Gzip, CompressionMethod.Zstd,
        }.Select(method => LabWriter.Parquet(method).GetAwaiter().GetResult())]),
    };

    private static byte[] Latin1(string text) => Encoding.Latin1.GetBytes(text);

    private static Specimen[] BrainVision() =>
    [
        LabWriter.BrainVision("DataFormat=BINARY", new Bytes().Whole(2, TwoLeads.Interleaved)),
        LabWriter.BrainVision(
            "DataFormat=BINARY\nDataOrientation=VECTORIZED\n[Binary Infos]\nBinaryFormat=INT_32\nUseBigEndianOrder=YES",
            new Bytes(bigEndian: true).Whole(4, [.. TwoLeads.One, .. TwoLeads.Two])),
        LabWriter.BrainVision(
            "DataFormat=BINARY\nDataPoints=40\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\nDataOffset=4",
            new Bytes().Whole(4, 0).Numbers("f4", Values.Select(value => value / 2))),
        LabWriter.BrainVision(
            "DataFormat=ASCII\n[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1",
            Latin1("I II\n" + string.Concat(TwoLeads.One.Zip(TwoLeads.Two, (one, two) => $"{one},0 {two}\r\n")))),
        LabWriter.BrainVision(
            "DataFormat=ASCII\nDataOrientation=VECTORIZED\n[ASCII Infos]\nSkipColumns=1",
            Latin1(string.Concat(TwoLeads.Named.Select(lead => $"{lead.Name}  {string.Join(' ', lead.Counts)}\n")))),
    ];

    // Streams 3 and 4 are empty, and the markers' computer has a clock that is 50 s behind.
    private static byte[] Xdf(string format, string type) => new XdfWriter()
        .Stream(3, "double64", 100, "idle").Stream(1, format, 500, "I", "II")
        .Stream(2, "string", 0, "cue").Stream(4, "string", 0, "none")
        .Samples(1, type, Values.Chunk(2).Take(15), i => i == 0 ? 100 : null).Offset(2, 50, 50).Marker(2, 50.01, "T1")
        .Samples(1, type, Values.Chunk(2).Skip(15), _ => null);
}
