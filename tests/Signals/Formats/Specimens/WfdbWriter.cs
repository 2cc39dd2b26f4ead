namespace Biosweep.Tests.Signals.Formats.Specimens;

internal static class WfdbWriter
{
    /// <summary>The bits of a count in each format that stores counts themselves.</summary>
    public static readonly IReadOnlyDictionary<int, int> Bits = new Dictionary<int, int>
    {
        [16] = 16,
        [24] = 24,
        [32] = 32,
        [61] = 16,
        [80] = 8,
        [160] = 16,
        [212] = 12,
        [310] = 10,
        [311] = 10,
    };

    /// <summary>A signal file. A last partial group takes only the bytes that it needs.</summary>
    public static byte[] Pack(int format, params long[] counts) => format switch
    {
        8 => new Bytes().Whole(1, counts),
        61 => new Bytes(bigEndian: true).Whole(2, counts),
        80 or 160 => new Bytes().Whole(format / 80, counts.Select(count => count + (1L << ((format / 10) - 1)))),
        212 => Groups(counts, 2, 3, (a, b, _) => (a & 0xFFF) | ((b & 0xF00) << 4) | ((b & 0xFF) << 16), [2]),
        310 => Groups(counts, 3, 4, (a, b, c) =>
            ((a & 0x3FF) << 1) | ((c & 0x1F) << 11) | ((b & 0x3FF) << 17) | ((c & 0x3E0) << 22), [2, 4]),
        311 => Groups(counts, 3, 4, (a, b, c) => (a & 0x3FF) | ((b & 0x3FF) << 10) | ((c & 0x3FF) << 20), [2, 3]),
        _ => new Bytes().Whole(format / 8, counts),
    };

    /// <summary>An annotation file, with a SKIP wherever a step does not fit its word.</summary>
    public static byte[] Annotations(params (long Sample, int Code, string? Aux)[] annotations)
    {
        var (bytes, last) = (new Bytes(), 0L);
        foreach (var (sample, code, aux) in annotations)
        {
            var step = sample - last;
            _ = step is >= 0 and < 1024
                ? bytes.Whole(2, (code << 10) + step)
                : bytes.Whole(2, 59 << 10, step >> 16, step, code << 10);
            _ = aux is null ? bytes : bytes.Whole(2, (63 << 10) + aux.Length).Text(aux).Pad(2);
            last = sample;
        }

        return bytes.Whole(2, 0);
    }

    private static byte[] Groups(long[] counts, int size, int bytes, Func<long, long, long, long> pack, int[] partialBytes) =>
    [
        .. counts.Chunk(size).SelectMany(group =>
            ((byte[])new Bytes().Whole(bytes, pack(group[0], group.ElementAtOrDefault(1), group.ElementAtOrDefault(2))))
            .Take(group.Length == size ? bytes : partialBytes[group.Length - 1])),
    ];
}
