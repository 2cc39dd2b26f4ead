using System.Globalization;
using Biosweep.Signals;
using Biosweep.Signals.Formats;

namespace Biosweep.Tests.Signals.Formats.Text;

/// <summary>Writes texts to a scratch folder and reads them as recordings.</summary>
public abstract class TextTest : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A value that neither rises nor falls for long, with three decimals.</summary>
    protected static double Wave(int i, int channel = 0) => ((((i * 37) + (channel * 11)) % 101) - 50) / 8.0;

    /// <summary>A slow wave, whose successive samples are alike.</summary>
    protected static double Smooth(int i, int channel = 0) =>
        Math.Round(Math.Sin((i / 9.0) + (2 * channel)) + (channel / 4.0), 4);

    /// <summary>Noise between -0.5 and 0.5 that is the same on every run.</summary>
    protected static double Noise(int row, int column = 0) =>
        Math.Round((Math.Abs(Math.Sin((row * 12.9898) + (column * 78.233) + 1) * 43_758.5453) % 1) - 0.5, 4);

    protected static string Cells(int count, Func<int, object> cell, string separator = ",") =>
        string.Join(separator, Enumerable.Range(0, count).Select(i => Convert.ToString(cell(i), CultureInfo.InvariantCulture)));

    protected static double[] Waves(int count, int channel = 0) => [.. Enumerable.Range(0, count).Select(i => Wave(i, channel))];

    protected static string Rows(int count, Func<int, FormattableString> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => row(i).ToString(CultureInfo.InvariantCulture) + "\n"));

    /// <summary>Each channel as <c>name|unit|rate|length</c>.</summary>
    protected static string[] Outline(Recording recording) =>
        [.. recording.Channels.Select(c => FormattableString.Invariant($"{c.Name}|{c.Unit}|{c.Rate:G7}|{c.Samples.Length}"))];

    protected static double[][] Values(Recording recording) =>
        [.. recording.Channels.Select(channel => channel.Samples.ToArray())];

    protected Recording Read(string text, double? rate = null) => Read(System.Text.Encoding.UTF8.GetBytes(text), rate);

    protected Recording Read(byte[] bytes, double? rate = null) =>
        SameWhenSpilled.Read(_folder.Write("recording", bytes), new() { Rate = rate });

    protected string Refusal(string text) => Assert.Throws<RecordingFormatException>(() => Read(text)).Reason;

    protected string Refusal(byte[] bytes) => Assert.Throws<RecordingFormatException>(() => Read(bytes)).Reason;
}
