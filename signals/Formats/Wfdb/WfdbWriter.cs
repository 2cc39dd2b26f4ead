using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>
/// Writes a recording as a WFDB record: a header, 16-bit samples and, if it has annotations, a <c>.atr</c> file.
/// </summary>
internal static class WfdbWriter
{
    private const short Missing = short.MinValue;

    /// <summary>
    /// Each channel is rounded to within 1/32,000 of its largest value. Of an annotation, the symbol and sample are kept.
    /// </summary>
    /// <exception cref="ArgumentException">The format cannot hold the recording.</exception>
    public static void Write(string headerPath, Recording recording)
    {
        var channels = recording.Channels;
        if (channels is not [{ Rate: { } rate, Samples.Length: var length }, ..]
            || channels.Any(c => c.Rate != rate || c.Samples.Length != length || c.Discontinuities.Count > 0))
        {
            throw new ArgumentException("The channels must have one known rate, one length and no pauses.", nameof(recording));
        }

        var name = Path.GetFileNameWithoutExtension(headerPath);
        var header = new StringBuilder().Append(CultureInfo.InvariantCulture, $"{name} {channels.Count} {rate} {length}\n");
        var data = new byte[length * channels.Count * sizeof(short)];
        for (var i = 0; i < channels.Count; i++)
        {
            var (gain, first, checksum) = Quantise(channels[i].Samples.ToArray(), data, i, channels.Count);
            var (unit, label) = (channels[i].Unit ?? "NU", channels[i].Name);
            header.Append(CultureInfo.InvariantCulture, $"{name}.dat 16 {gain}(0)/{unit} 16 0 {first} {checksum} 0 {label}\n");
        }

        File.WriteAllBytes(Path.ChangeExtension(headerPath, ".dat"), data);
        if (recording.Annotations is { } annotations)
        {
            var marks = annotations.Select(annotation => new WfdbMark(annotation.Seconds, annotation.Label));
            File.WriteAllBytes(Path.ChangeExtension(headerPath, ".atr"), new WfdbAnnotationWriter(rate).Encode(marks));
        }

        File.WriteAllText(headerPath, header.ToString());
    }

    /// <summary>Puts one channel's counts in their places among the others', at the finest gain that is a power of two.</summary>
    private static (double Gain, short First, short Checksum) Quantise(double[] values, byte[] data, int channel, int channels)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        var gain = largest > 0 ? Math.ScaleB(1, Math.ILogB(short.MaxValue / largest)) : 1;
        var (first, checksum) = (default(short), default(short));
        for (var i = 0; i < values.Length; i++)
        {
            var count = double.IsNaN(values[i]) ? Missing : (short)Math.Round(values[i] * gain);
            BinaryPrimitives.WriteInt16LittleEndian(data.AsSpan((i * channels + channel) * sizeof(short)), count);
            first = i == 0 ? count : first;
            checksum += count;
        }

        return (gain, first, checksum);
    }
}
