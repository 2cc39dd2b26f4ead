using System.Text;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Small sound files for each parser, between them using most of its rules: the seeds of mutation.</summary>
internal static class SpecimenShelf
{
    private static readonly double[] Wave = [.. Enumerable.Range(0, 120).Select(i => Math.Round(100 * Math.Sin(i)))];
    private static readonly long[] Counts = Array.ConvertAll(Wave, value => (long)value);

    /// <summary>By the name of a format in the catalogue, or of a parser within one after a hyphen.</summary>
    public static IReadOnlyDictionary<string, Func<Specimen[]>> ByParser { get; } = new Dictionary<string, Func<Specimen[]>>(
        DeviceShelf.ByParser)
    {
        ["wfdb"] = Wfdb,
        ["wfdb-annotations"] = Annotations,
        ["edf"] = () => Specimen.Each(
            "r.edf",
            Edf(false).Write(),
            (Edf(true) with { Kind = "BDF+D" }).Write(),
            (Edf(false) with { Annotations = [], Kind = "" }).Write()),
        ["wav"] = () => Specimen.Each(
            "r.wav",
            new Bytes().Raw(new WavWriter("i2", 2, Wave).Write()).Text("LIST").Whole(4, 40).Text(Planted.All, 40),
            new WavWriter("i3", 3, Wave) { Container = "RIFX" }.Write(),
            new WavWriter("f4", 1, Wave) { Container = "RF64", Extensible = true }.Write()),
        ["mat"] = () => Specimen.Each(
            "r.mat",
            MatWriter.Version4(false, ("emg", new MatArray([2, 60], Wave, "i2")), ("fs", 500.0), ("unit", "mV")),
            MatWriter.Version5(Variables()),
            MatWriter.Version5(true, true, Variables()),
            LabChart()),
        ["mat-hdf5"] = () => Specimen.Each(
            "r.mat", MatWriter.Version73(false, Variables()), MatWriter.Version73(true, Variables())),
        ["npy"] = () => Specimen.Each(
            "r.npy",
            NpyWriter.Write("'>i2'", "(3, 40)", new Bytes(true).Numbers("i2", Wave), columnMajor: true),
            NpyWriter.Write(
                "[('t', '<M8[ms]'), ('emg', '<f4', (2,)), ('tag', '|S8')]", "(10,)", new Bytes().Numbers("i2", Wave), version: 2),
            NpyWriter.Archive(
                ("emg.npy", NpyWriter.Vector(Wave)),
                ("fs.npy", NpyWriter.Vector(500)),
                ("patient.npy", NpyWriter.Write("'|S40'", "()", new Bytes().Text(Planted.All, 40))))),
        ["c3d"] = () => Specimen.Each(
            "r.c3d",
            new C3dWriter(3, 4, Wave) { Points = 2, Format = "SIGNED", Events = [(0.1, "Strike", "Left")] }.Write(),
            new C3dWriter(2, 2, Wave) { Processor = C3dWriter.Dec, Floats = true, LongCount = "FRAMES" }.Write(),
            new C3dWriter(1, 1, Wave) { Processor = C3dWriter.Mips, LongCount = "ACTUAL_END_FIELD" }.Write()),
        ["text"] = () => Specimen.Each(
            "r.csv",
            Table(),
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(
                "sep=;\r\nSampling rate: 500 Hz\r\n\"A\";\"B\"\r\nmV;uV\r\n" + Rows(i => $"{Counts[i]},25;{-Counts[i]}\r\n"))],
            Utf8(Rows(i => $"{Counts[i]} "))),
        ["text-gzip"] = () => [new Specimen(("r.csv", Table())).Gzipped()],
        ["xlsx"] = () => Specimen.Each("r.xlsx", Workbook()),
    };

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Rows(Func<int, string> row) => string.Concat(Enumerable.Range(0, 40).Select(row));

    private static byte[] Table() => Utf8($"Patient: {Planted.All}\nTime (s),Biceps (mV),Triceps (mV)\n" +
        Rows(i => $"0.{i:000},{Counts[i]},{Counts[i]}.5e-1\n"));

    private static Specimen[] Wfdb() =>
    [
        new(
            ("r.hea", Utf8("r 3 250/10(2) 20 10:00:00 01/02/2003\na.dat 212x2 20(3)/uV 12 0 0 0 0 I\na.dat 212:2 0\nb.dat 8+4 " +
                $"1e2 8 0 5 0 0 II\n# {Planted.All}\n")),
            ("a.dat", WfdbWriter.Pack(212, Counts)),
            ("b.dat", WfdbWriter.Pack(8, Counts))),
        new(
            ("r.hea", Utf8("r/4 2 250 70\nl 0\ns 30\n~ 10\ns 30\n")),
            ("l.hea", Utf8("l 2 250 0\n~ 0 1 12 0 0 0 0 I\n~ 0 1 12 0 0 0 0 II\n")),
            ("s.hea", Utf8("s 1 250 30\ns.dat 310 50 10 0 0 0 0 II\n")),
            ("s.dat", WfdbWriter.Pack(310, Counts))),
        new(("r.dat", FlacSample.Encoded), ("r.hea", Utf8("r 2 250\nr.dat 516x2\nr.dat 516x2\n"))),
    ];

    private static Specimen[] Annotations() =>
    [
        .. new[]
        {
            WfdbWriter.Annotations(
                (0, 22, "## time resolution: 1000"), (0, 22, "## annotation type definitions"), (0, 22, "42 PVC premature"),
                (0, 22, "## end of definitions"), (10, 1, null), (2000, 28, "(AFIB"), (2100, 42, null), (1500, 5, null),
                (2200, 22, Planted.All)),
            Utf8("sample,label\n10,N\n20,V\n30,+\n"),
            Utf8("Time Sample # Type\n0:00.5 5 N\n0:01.5 15 A\n"),
            Utf8("0,5;N\n1,5;PVC\n"),
            (Edf(false) with { Traces = [], Seconds = 0 }).Write(),
        }.Select(bytes =>
            new Specimen(("r.hea", Utf8("r 1 10\nr.dat 16\n")), ("r.ann", bytes), ("r.dat", WfdbWriter.Pack(16, Counts)))
        {
            Options = new() { Annotations = "ann" },
        }),
    ];

    private static EdfWriter Edf(bool bdf) => new(new("EMG", 40, Counts) { Physical = (5, -5) }, new("ECG", 10, Counts))
    {
        Bdf = bdf,
        Patient = Planted.All,
        Kind = "EDF+D",
        Annotations = [["+0.25||;+0.5\u00151|N|V|", "+1.25||", "+5||Lights off|"]],
    };

    private static (string, object)[] Variables() =>
    [
        ("t", MatArray.Column([.. Enumerable.Range(0, 60).Select(i => i / 500.0)])),
        ("s", new (string, object)[]
        {
            ("data", new MatArray([60, 2], Wave, "i2")), ("labels", new object[] { "left", "right" }), ("fs", 500.0),
        }),
        ("emg", MatArray.Column(Wave[..60])),
        ("patient", Planted.All),
    ];

    private static byte[] LabChart() => MatWriter.Version5(
        ("data", new MatArray([1, 120], Wave, "i2")),
        ("datastart", new MatArray([2, 3], [1, 21, 41, -1, 61, 91])),
        ("dataend", new MatArray([2, 3], [20, 40, 60, -1, 90, 120])),
        ("samplerate", new MatArray([2, 3], [100, 200, 100, 0, 100, 200])),
        ("unittextmap", new MatArray([2, 3], [1, 2, 1, -1, 1, 2])),
        ("blocktimes", new MatArray([1, 3], [730000, 730000.25, 730000.5])),
        ("titles", new object[] { "EMG", "Force" }),
        ("unittext", new object[] { "V", "N" }));

    private static byte[] Workbook()
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"{Schemas}/spreadsheetml/2006/main", Relations = $"{Schemas}/officeDocument/2006/relationships";
        var rows = Rows(i => $"""<row r="{i + 2}"><c r="A{i + 2}"><v>0.{i:000}</v></c><c><v>{Counts[i]}</v></c></row>""");
        return NpyWriter.Archive(
            ("xl/workbook.xml", Utf8($"""
                <workbook xmlns="{Main}" xmlns:r="{Relations}"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>
                """)),
            ("xl/_rels/workbook.xml.rels", Utf8($"""
                <Relationships xmlns="{Schemas}/package/2006/relationships">
                <Relationship Id="a" Type="{Relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>
                """)),
            ("xl/worksheets/sheet1.xml", Utf8($"""
                <worksheet xmlns="{Main}"><dimension ref="A1:B41"/><sheetData><row r="1">
                <c r="A1" t="inlineStr"><is><t>Time</t></is></c><c r="B1" t="inlineStr"><is><t>EMG</t></is></c>
                </row>{rows}</sheetData><headerFooter><oddHeader>{Planted.All}</oddHeader></headerFooter></worksheet>
                """)));
    }
}
