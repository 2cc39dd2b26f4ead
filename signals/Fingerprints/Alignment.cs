namespace Biosweep.Signals.Fingerprints;

/// <summary>Two recordings' anchors, those of the second lying later by an offset. Positions are the first's.</summary>
internal readonly struct Alignment(Anchor[] first, Anchor[] second, int offset)
{
    private const int LeastMatches = 5;

    /// <summary>One anchor in so many must match, so that a calibration signal at the start of every file is no copy.</summary>
    private const int LeastShare = 5;

    private const int MostDistance = 12;
    private const int Neighbours = 16;

    /// <summary>A quick test that most chance proposals fail: whether some of the anchors around a position match.</summary>
    public bool AgreesNear(int position)
    {
        var (one, other) = (From(first, position), From(second, position + offset));
        return Compare(
            Math.Min(Around(first, one - 4), Around(second, other - 4) - offset),
            Math.Max(Around(first, one + 4), Around(second, other + 4) - offset)).Matches >= 2;

        static int Around(Anchor[] anchors, int index) => anchors[Math.Clamp(index, 0, anchors.Length - 1)].Position;
    }

    /// <summary>The stretch that the two share, or null if too little matches where they overlap.</summary>
    public (int Start, int End)? Shared()
    {
        var (matches, possible, start, end) = Compare(
            Math.Max(first[0].Position, second[0].Position - offset), Math.Min(first[^1].Position, second[^1].Position - offset));
        return matches >= LeastMatches && matches * LeastShare >= possible ? (start, end) : null;
    }

    /// <summary>The index of the first anchor at or after a position.</summary>
    private static int From(Anchor[] anchors, int position)
    {
        var (low, high) = (0, anchors.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = anchors[middle].Position < position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    // Hum, pulses and steady heartbeats look alike in any two recordings, but then they look as alike within each.
    private static bool IsDistinct(Anchor[] anchors, int index, int distance)
    {
        for (var i = Math.Max(0, index - Neighbours); i < anchors.Length && i <= index + Neighbours; i++)
        {
            if (i != index && anchors[i].DistanceTo(anchors[index]) < 2 * distance + 4)
            {
                return false;
            }
        }

        return true;
    }

    private (int Matches, int Possible, int Start, int End) Compare(int from, int to)
    {
        var (i, lastOne) = (From(first, from - 1), From(first, to + 2));
        var (j, lastOther) = (From(second, from + offset - 1), From(second, to + offset + 2));
        var (matches, possible, start, end) = (0, Math.Min(lastOne - i, lastOther - j), 0, 0);
        while (i < lastOne && j < lastOther)
        {
            var lead = second[j].Position - offset - first[i].Position;
            if (Math.Abs(lead) <= 1 && first[i].DistanceTo(second[j]) is <= MostDistance and var distance
                && IsDistinct(first, i, distance) && IsDistinct(second, j, distance))
            {
                end = first[i].Position;
                start = matches++ == 0 ? end : start;
            }

            (i, j) = lead > 0 ? (i + 1, j) : (i, j + 1);
        }

        return (matches, possible, start, end);
    }
}
