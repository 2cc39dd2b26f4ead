using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Ecg;

/// <summary>Any two of I, II and III give all six limb leads, so most carts store no more.</summary>
internal static class LimbLeads
{
    // Einthoven's and Goldberger's equations: each lead in parts of I and of II.
    private static readonly (string Name, double I, double II)[] Leads =
        [("I", 1, 0), ("II", 0, 1), ("III", -1, 1), ("aVR", -0.5, -0.5), ("aVL", 1, -0.5), ("aVF", -0.5, 1)];

    /// <summary>The limb leads that are not among the channels; none unless two bipolar ones were recorded together.</summary>
    public static IEnumerable<Channel> Missing(List<Channel> channels)
    {
        var bipolar = Leads[..3].Select(lead => (Lead: lead, Channel: channels.Find(channel => channel.Name == lead.Name)))
            .Where(stored => stored.Channel is not null);
        if (bipolar.ToArray() is not [(var a, { } first), (var b, { } second), ..] || !AreSimultaneous(first, second))
        {
            return [];
        }

        var determinant = (a.I * b.II) - (a.II * b.I);
        return Leads.Where(lead => !channels.Exists(channel => channel.Name == lead.Name)).Select(lead => first with
        {
            Name = lead.Name,
            Samples = new WeightedSum(
                (first.Samples, ((lead.I * b.II) - (lead.II * b.I)) / determinant),
                (second.Samples, ((a.I * lead.II) - (a.II * lead.I)) / determinant)),
        });
    }

    private static bool AreSimultaneous(Channel first, Channel second) =>
        (first.Unit, first.Rate, first.Samples.Length) == (second.Unit, second.Rate, second.Samples.Length) &&
        first.Discontinuities.SequenceEqual(second.Discontinuities);

    /// <summary>Computed when it is read, since a day of doubles is large and a study seldom wants a derived lead.</summary>
    private sealed class WeightedSum((Samples Samples, double Weight) first, (Samples Samples, double Weight) second)
        : Samples(new(SampleType.Float64))
    {
        public override int Length => first.Samples.Length;

        internal override void CopyStored(int start, Span<byte> destination) =>
            CopyTo(start, MemoryMarshal.Cast<byte, double>(destination));

        public override void CopyTo(int start, Span<double> destination)
        {
            first.Samples.CopyTo(start, destination);
            Span<double> block = stackalloc double[512];
            for (var at = 0; at < destination.Length; at += block.Length)
            {
                var others = block[..Math.Min(block.Length, destination.Length - at)];
                second.Samples.CopyTo(start + at, others);
                for (var i = 0; i < others.Length; i++)
                {
                    destination[at + i] = (first.Weight * destination[at + i]) + (second.Weight * others[i]);
                }
            }
        }
    }
}
