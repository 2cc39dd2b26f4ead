using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Scp;

/// <summary>
/// Section 4 of SCP-ECG, which undoes its high compression: where the reference beat was subtracted, and which zones were
/// spared when the rest was decimated. The file counts samples from 1, at the reference beat's rate.
/// </summary>
internal sealed class ScpBeats
{
    private readonly FieldReader _section;
    private readonly int _milliseconds, _fiducial;
    private readonly List<(long Start, long Fiducial, long End)> _subtracted = [];
    private readonly List<(long Start, long End)> _protected = [];

    public ScpBeats(FieldReader section, bool bimodal)
    {
        (_section, _milliseconds, _fiducial) = (section, section.UInt16(), section.UInt16());
        int count = section.UInt16();
        for (var i = 0; i < count; i++)
        {
            var (type, start, fiducial, end) = (section.UInt16(), section.UInt32(), section.UInt32(), section.UInt32());
            if (type == 0 && end > 0)
            {
                _subtracted.Add((start, fiducial, end));
            }
        }

        for (var i = 0; i < count && bimodal; i++)
        {
            _protected.Add((section.UInt32(), section.UInt32()));
        }

        _protected.RemoveAll(zone => zone.End < Math.Max(1, zone.Start));
    }

    /// <summary>A lead at the full rate, in counts. Each stored number outside a protected zone is the mean of several.</summary>
    /// <param name="stored">Gives up to so many of the lead's stored numbers.</param>
    /// <param name="first">The number of its first sample.</param>
    /// <param name="length">Its samples at the full rate.</param>
    /// <param name="factor">How many samples make a mean.</param>
    public double[] Interpolate(Func<int, short[]> stored, long first, int length, int factor)
    {
        // No lead is longer than its numbers can make it, so the memory is bounded by the file.
        var numbers = stored(length);
        var values = new double[length <= (numbers.Length + 1L) * factor ? length : throw TooShort()];
        var (at, next) = (0, 0);
        foreach (var (start, end) in _protected.Append((first + length, first + length)))
        {
            var from = (int)Math.Clamp(start - first, at, length);
            var (means, to) = ((from - at + factor - 1) / factor, (int)Math.Clamp(end + 1 - first, from, length));

            // The few samples that are left at the very end may have no mean of their own.
            means = from == length && means > 1 && next + means == numbers.Length + 1 ? means - 1 : means;
            if (next + means + (to - from) > numbers.Length)
            {
                throw TooShort();
            }

            for (var i = 0; i < from - at; i++)
            {
                var place = Math.Clamp((i - ((factor - 1) / 2.0)) / factor, 0, means - 1);
                var (below, above) = (numbers[next + (int)place], numbers[next + (int)Math.Ceiling(place)]);
                values[at + i] = below + ((above - below) * (place % 1));
            }

            for (next += means, at = from; at < to; at++)
            {
                values[at] = numbers[next++];
            }
        }

        return values;

        RecordingFormatException TooShort() => _section.Damaged("a lead has too few samples for its protected zones");
    }

    /// <summary>Adds the lead's reference beat wherever it was subtracted.</summary>
    public void AddReference(double[] values, long first, ScpSignals reference, int lead, double weight)
    {
        var beat = reference.Read(lead, (int)Math.Ceiling(_milliseconds * 1000.0 / reference.Microseconds));
        var covered = 0L;
        foreach (var (start, fiducial, end) in _subtracted)
        {
            var (from, to) = (Math.Max(start, first), Math.Min(end, first + values.Length - 1));

            // Zones do not overlap, but for a sample at their ends.
            if ((covered += Math.Max(0, to - from)) > values.Length)
            {
                throw _section.Damaged("its zones of subtraction overlap");
            }

            for (var sample = from; sample <= to; sample++)
            {
                var index = _fiducial - 1 + (sample - fiducial);
                values[sample - first] += index >= 0 && index < beat.Length ? weight * beat[index] : 0;
            }
        }
    }
}
