using System.Globalization;
using System.Text;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text.Scanning;
using CsCheck;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class RoundTripTests : TextTest
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private static readonly Gen<double> Sample = Gen.Frequency(
        (20, Gen.Int[-99_999, 99_999].Select(n => n / 1e4)),
        (5, Gen.Double[-1, 1]),
        (1, Gen.Double.Where(double.IsFinite)),
        (1, Gen.Const(double.NaN)));

    // Rows of samples under a first row that shows the decimal mark.
    private static readonly Gen<double[][]> Table = Gen.Select(Gen.Int[1, 6], Gen.OneOf(20, 150, 2000)).SelectMany(size =>
        Sample.Array[size.Item1].Array[size.Item2].Select(rows => rows.Prepend([.. rows[0].Select(_ => -0.0625)]).ToArray()));

    private static readonly Gen<(string Separator, char Mark)> Dialects = Gen.OneOf(
        (",", '.'), (", ", '.'), (";", '.'), (";", ','), ("\t", '.'), ("\t", ','), (" | ", '.'), (" ", '.'), ("   ", ','));

    private static readonly Gen<Encoding> Encodings = Gen.OneOf<Encoding>(
        new UTF8Encoding(false),
        new UTF8Encoding(true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
        CodePagesEncodingProvider.Instance.GetEncoding(1252)!);

    [Fact]
    public void Text_gives_back_what_was_written()
    {
        var style = Gen.Select(Dialects, Encodings, Gen.OneOf("\n", "\r\n", "\r"), Gen.OneOf("", "\""));
        var files = Gen.Select(Table, style, Gen.Bool, Gen.Bool);
        foreach (var (rows, (dialect, encoding, lineEnd, quote), timed, titled) in Draw(files, 80))
        {
            var lines = Lay(rows, timed, titled).Select(row => string.Join(dialect.Separator, row.Select(cell =>
                quote + (cell is double number ? number.ToString(Invariant).Replace('.', dialect.Mark) : cell) + quote)));

            AssertSame(rows, timed, Read([.. encoding.Preamble, .. encoding.GetBytes(string.Join(lineEnd, lines))]));
        }
    }

    [Fact]
    public void A_workbook_gives_back_what_was_written()
    {
        foreach (var (rows, timed, titled) in Draw(Gen.Select(Table, Gen.Bool, Gen.Bool), 20))
        {
            var cells = Lay(rows, timed, titled).Select(row => row.Select(cell => cell is double.NaN ? "#N/A" : cell).ToArray());

            AssertSame(rows, timed, Read(Workbooks.Write(cells)));
        }
    }

    [Fact]
    public void Numbers_round_as_the_runtime_rounds_them()
    {
        var digits = Gen.OneOf(Gen.String[Gen.Char['0', '9'], 0, 8], Gen.String[Gen.Char['0', '9'], 0, 20]);
        var exponent = Gen.OneOf(Gen.Const(0), Gen.Int[-25, 25], Gen.Int[-340, 280]);
        string[] hard = ["9007199254740993", "1e23", "8.5e-323", "2.2250738585072011e-308", "-0", "5.", "5.e2"];
        var drawn = Gen.Select(Gen.Bool, digits, digits, exponent, (minus, whole, fraction, power) =>
            $"{(minus ? "-" : "")}{(whole + fraction == "" ? "0" : whole)}{(fraction == "" ? "" : ".")}{fraction}{(power == 0
                ? "" : $"e{power}")}");

        // Half-way between two doubles, and a hair to either side.
        var ties = Gen.Select(Gen.Long[1L << 52, (1L << 53) - 1], Gen.OneOf("499", "5", "500", "501"), (n, end) => $"{n}.{end}");
        foreach (var text in hard.Concat(Draw(drawn, 30_000)).Concat(Draw(ties, 2000)))
        {
            // With text after it a number takes the vector path, and at the very end the plain one.
            foreach (var rest in (string[])["\n", ",-12.5,3.25,100.125\n"])
            {
                Assert.Equal(text.Length, DecimalParser.Read(Encoding.ASCII.GetBytes(text + rest), 0, (byte)'.', out var value));
                Assert.Equal(Bits(double.Parse(text, Invariant)), Bits(value));
            }
        }
    }

    [Fact]
    public void A_mutated_file_gives_a_recording_or_our_own_error()
    {
        byte[][] files =
        [
            .. DeviceExports.All.Values.Select(export => Encoding.UTF8.GetBytes(export.Text)),
            Encoding.Unicode.GetBytes(DeviceExports.All["Noraxon"].Text),
            Encoding.UTF8.GetBytes(Rows(500, i => $"{Wave(i)}").Replace('\n', ' ')),
            Workbooks.Write(Lay([[1.5, 2], [-1, 0.5], [3, 1]], timed: true, titled: true)),
        ];
        var edit = Gen.Select(Gen.Double.Unit, Gen.OneOf(0, 1, 1, 3, 40, 5000), Gen.OneOf(
            Gen.Byte.Array[0, 2], Gen.Char["\n\r\t ,;\"#.-e09:="].Select(c => (byte)c).Array[0, 3]));
        var (read, refused) = (0, 0);
        foreach (var (file, edits) in Draw(Gen.Select(Gen.OneOf<byte[]>(files), edit.Array[1, 4]), 1500))
        {
            var bytes = file.ToList();
            foreach (var (place, removed, inserted) in edits)
            {
                var at = (int)(place * place * bytes.Count);
                bytes.RemoveRange(at, Math.Min(removed, bytes.Count - at));
                bytes.InsertRange(at, inserted);
            }

            try
            {
                read += Math.Sign(Read([.. bytes]).Channels.Count);
            }
            catch (RecordingFormatException)
            {
                refused++;
            }
        }

        Assert.True(read > 150 && refused > 150, $"{read} were read and {refused} refused.");
    }

    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    // CsCheck's own runner seeds only its first case.
    private static IEnumerable<T> Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 2);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }

    private static IEnumerable<object?[]> Lay(double[][] rows, bool timed, bool titled) =>
    [
        .. titled ? new object?[][] { ["A synthetic recording"], [] } : [],
        [.. timed ? ["time"] : Array.Empty<object>(), .. rows[0].Select((_, i) => $"Größe_EMG{i}")],
        [.. timed ? ["s"] : Array.Empty<object>(), .. rows[0].Select(_ => "µV")],
        .. rows.Select((row, i) => (object?[])[.. timed ? [i / 2000.0] : Array.Empty<object>(), .. row]),
    ];

    private static void AssertSame(double[][] rows, bool timed, Biosweep.Signals.Recording recording)
    {
        Assert.Equal(rows[0].Select((_, i) => $"Größe_EMG{i}|µV|{(timed ? "2000" : "")}|{rows.Length}"), Outline(recording));
        Assert.All(Values(recording), (values, i) => Assert.True(rows.Select(row => row[i]).SequenceEqual(values)));
        Assert.Empty(recording.Warnings);
    }
}
