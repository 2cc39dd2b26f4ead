namespace Biosweep.Signals.Fingerprints;

/// <summary>Two recordings, by their indexes, that hold the same signal for about so long from these times on.</summary>
internal sealed record SharedSignal(int First, int Second, double FirstStart, double SecondStart, double Seconds);

/// <summary>
/// Finds the recordings that share a signal. Anchors with the same key propose a pair and its offset, and the pair's other
/// anchors decide. Each anchor proposes only a few pairs, so the time grows with the anchors and not with their square.
/// </summary>
internal static class CopySearch
{
    /// <summary>Of more copies of one signal than this, not every pair is found, but every copy is in some pair.</summary>
    private const int MostProposals = 4;

    /// <summary>The pairs in order, each with the lower index first.</summary>
    public static List<SharedSignal> Find(IReadOnlyList<Fingerprint> prints)
    {
        var (index, owners) = Index(prints);
        var (found, tried) = (new List<SharedSignal>(), new Dictionary<long, int>());
        for (var i = 0; i < index.Length; i++)
        {
            for (var j = i + 1; j < index.Length && j <= i + MostProposals && index[j] >> 32 == index[i] >> 32; j++)
            {
                Propose(owners[(int)index[i]], owners[(int)index[j]]);
            }
        }

        found.Sort((a, b) => a.First != b.First ? a.First - b.First : a.Second - b.Second);
        return found;

        void Propose(Owner first, Owner second)
        {
            const int Found = int.MinValue;
            var (one, other) = (prints[first.Print], prints[second.Print]);
            var offset = other.Anchors[second.Anchor].Position - one.Anchors[first.Anchor].Position;
            var pair = (long)first.Print * prints.Count + second.Print;
            if (first.Print == second.Print || (tried.TryGetValue(pair, out var last) && (last == Found || last == offset)))
            {
                return;
            }

            var alignment = new Alignment(one.Anchors, other.Anchors, offset);
            if (alignment.AgreesNear(one.Anchors[first.Anchor].Position))
            {
                tried[pair] = offset;
                if (alignment.Shared() is var (start, end))
                {
                    tried[pair] = Found;
                    found.Add(new(
                        first.Print, second.Print, start / one.Rate, (start + offset) / other.Rate, (end - start) / one.Rate));
                }
            }
        }
    }

    /// <summary>Every anchor's key above its number, sorted; and whose each number is.</summary>
    private static (long[] Index, Owner[] Owners) Index(IReadOnlyList<Fingerprint> prints)
    {
        var count = prints.Sum(print => print.Anchors.Length);
        var (index, owners, number) = (new long[count], new Owner[count], 0);
        for (var print = 0; print < prints.Count; print++)
        {
            var anchors = prints[print].Anchors;
            for (var anchor = 0; anchor < anchors.Length; anchor++, number++)
            {
                index[number] = (long)anchors[anchor].Key << 32 | (uint)number;
                owners[number] = new(print, anchor);
            }
        }

        Array.Sort(index);
        return (index, owners);
    }

    private readonly record struct Owner(int Print, int Anchor);
}
