using System.Globalization;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>A signal with <c>Width</c> of its counts in each record.</summary>
internal sealed record EdfTrace(string Label, int Width, long[] Counts)
{
    public string Unit { get; init; } = "uV";

    public (double Min, double Max) Physical { get; init; } = (-32768, 32767);

    public (double Min, double Max) Digital { get; init; } = (-32768, 32767);
}

internal sealed record EdfWriter(params EdfTrace[] Traces)
{
    private const int AnnotationWidth = 60;

    public bool Bdf { get; init; }

    public string Kind { get; init; } = "";

    public string Patient { get; init; } = "X X X X";

    public string Time { get; init; } = "09.30.00";

    public double Seconds { get; init; } = 1;

    public int? StatedRecords { get; init; }

    /// <summary>
    /// The text of each record of each annotation signal, with | for the end of a text and ; for that of an entry.
    /// </summary>
    public string[][] Annotations { get; init; } = [];

    public byte[] Write()
    {
        var size = Bdf ? 3 : 2;
        var records = Traces.Length > 0 ? Traces[0].Counts.Length / Traces[0].Width : Annotations[0].Length;
        EdfTrace[] all =
        [
            .. Traces, .. Annotations.Select(_ => new EdfTrace(Bdf ? "BDF Annotations" : "EDF Annotations", AnnotationWidth, [])),
        ];
        var bytes = new Bytes().Text(Bdf ? "\u00FFBIOSEMI" : "0", 8).Text(Patient, 80).Text("Startdate X X X X", 80)
            .Text("01.02.03").Text(Time)
            .Text(Number(256 * (all.Length + 1)), 8).Text(Kind, 44).Text(Number(StatedRecords ?? records), 8)
            .Text(Number(Seconds), 8)
            .Text(Number(all.Length), 4);
        (int Width, Func<EdfTrace, string> Of)[] fields =
        [
            (16, t =>
                t.Label), (80, _ => ""), (8, t => t.Unit), (8, t => Number(t.Physical.Min)), (8, t => Number(t.Physical.Max)),
            (8, t =>
                Number(t.Digital.Min)), (8, t => Number(t.Digital.Max)), (80, _ => ""), (8, t => Number(t.Width)), (32, _ => ""),
        ];
        Array.ForEach(fields, field => Array.ForEach(all, trace => bytes.Text(field.Of(trace), field.Width)));
        foreach (var record in Enumerable.Range(0, records))
        {
            Array.ForEach(Traces, trace => bytes.Whole(size, trace.Counts.Skip(record * trace.Width).Take(trace.Width)));
            Array.ForEach(Annotations, texts =>
                bytes.Text(texts[record].Replace('|', '\u0014').Replace(';', '\0'), AnnotationWidth * size, '\0'));
        }

        return bytes;
    }

    private static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);
}
