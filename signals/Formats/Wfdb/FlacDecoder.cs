using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>FLAC (RFC 9639), in which WFDB's formats 508, 516 and 524 keep their counts.</summary>
internal sealed class FlacDecoder
{
    private const int InfoEnd = 26, Sync = 0x7FFC, LeftSide = 8, SideRight = 9, MidSide = 10;

    private static readonly long[][] FixedPredictors = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

    private readonly SourceFile _file;
    private readonly int _depth;
    private readonly long[][] _block;
    private readonly BitReader _bits;

    private FlacDecoder(SourceFile file, int channels, int depth) =>
        (_file, _bits, _depth, _block) = (file, new(file), depth, [.. Enumerable.Repeat(Array.Empty<long>(), channels)]);

    public static bool Stores(int format) => format is 508 or 516 or 524;

    /// <summary>What the stream says of itself. <c>Length</c> is the samples of each channel.</summary>
    public static (int Channels, int Depth, long Length) Describe(SourceFile file)
    {
        BitReader bits = file.Start.StartsWith("fLaC"u8)
            ? new(file.Read(0, InfoEnd, "its FLAC header"))
            : throw file.Error("Its sample format calls for FLAC, which it is not.");

        // The signature, the sizes of blocks and frames, and a rate that WFDB does not use.
        bits.Skip((18 * 8) + 20);
        var (channels, depth, length) = ((int)bits.Unsigned(3) + 1, (int)bits.Unsigned(5) + 1, bits.Unsigned(36));
        return length > 0 && length * channels * (depth > 16 ? sizeof(int) : sizeof(short)) <= Limits.Expanded(file.Length)
            ? (channels, depth, length)
            : throw file.Error($"It declares {length:N0} samples: none, or more than {Limits.Expansion} times its size.");
    }

    /// <summary>Each channel's <paramref name="count"/> counts after the first <paramref name="skip"/>.</summary>
    public static Numbers[] Read(SourceFile file, long skip, int count)
    {
        var (channels, depth, _) = Describe(file);
        var decoder = new FlacDecoder(file, channels, depth);
        try
        {
            return depth > 16 ? decoder.Read<int>(skip, count) : decoder.Read<short>(skip, count);
        }
        catch (InvalidDataException fault)
        {
            throw file.Error($"Its FLAC data are damaged near byte {decoder._bits.Offset:N0}: {fault.Message}.", fault);
        }
    }

    private static void Expect(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    private Numbers[] Read<T>(long skip, int count)
        where T : unmanaged, System.Numerics.IBinaryInteger<T>
    {
        _bits.Skip(32);
        for (var last = false; !last; _bits.Skip(8 * _bits.Unsigned(24)))
        {
            _bits.Refill();
            last = _bits.Unsigned(8) >= 0x80;
        }

        var channels = Array.ConvertAll(_block, _ => new NumberWriter<T>(_file.Spill, count, _block.Length));
        for (var start = -skip; start < count && count > 0;)
        {
            var size = ReadFrame();
            var (first, end) = ((int)Math.Clamp(-start, 0, size), (int)Math.Min(size, count - start));
            for (var c = 0; c < channels.Length; c++)
            {
                var counts = channels[c].Next(end - first);
                for (var i = 0; i < counts.Length; i++)
                {
                    counts[i] = T.CreateTruncating(_block[c][first + i]);
                }
            }

            start += size;
        }

        return Array.ConvertAll(channels, channel => channel.Finish());
    }

    /// <summary>Decodes the next block of every channel, and gives its length.</summary>
    private int ReadFrame()
    {
        _bits.Refill();
        var start = _bits.Offset;
        Expect(_bits.Unsigned(15) == Sync, "no frame begins there");
        _bits.Skip(1);
        var (sizeCode, rateCode, layout) = ((int)_bits.Unsigned(4), _bits.Unsigned(4), _bits.Unsigned(4));
        Expect(
            sizeCode > 0 && layout <= MidSide && (layout < LeftSide ? layout + 1 : 2) == _block.Length,
            "a frame's header is not valid");

        // The depth again, then the frame's number, whose leading ones count its bytes as in UTF-8.
        _bits.Skip(4);
        _bits.Skip(8 * Math.Max(0, byte.LeadingZeroCount((byte)~_bits.Unsigned(8)) - 1));
        var size = sizeCode switch
        {
            1 => 192,
            <= 5 => 144 << sizeCode,
            <= 7 => (int)_bits.Unsigned(8 * (sizeCode - 5)) + 1,
            _ => 1 << sizeCode,
        };
        _bits.Skip((rateCode == 12 ? 8 : rateCode is 13 or 14 ? 16 : 0) + 8);

        for (var c = 0; c < _block.Length; c++)
        {
            var isDifference = (layout, c) is (LeftSide, 1) or (SideRight, 0) or (MidSide, 1);
            _block[c] = _block[c].Length >= size ? _block[c] : new long[size];
            ReadSubframe(_block[c].AsSpan(0, size), _depth + (isDifference ? 1 : 0));
        }

        for (var i = 0; i < size && layout >= LeftSide; i++)
        {
            var (first, second) = (_block[0][i], _block[1][i]);
            var sum = (first << 1) | (second & 1);
            (_block[0][i], _block[1][i]) = layout switch
            {
                LeftSide => (first, first - second),
                SideRight => (first + second, second),
                _ => ((sum + second) >> 1, (sum - second) >> 1),
            };
        }

        _bits.Align();
        _bits.Skip(16);
        Expect(_bits.Check(start) == 0, "a frame does not match its checksum");
        return size;
    }

    private void ReadSubframe(Span<long> samples, int depth)
    {
        var kind = (int)_bits.Unsigned(7);
        var wasted = _bits.Unsigned(1) == 1 ? _bits.Unary() + 1 : 0;
        Expect(wasted < depth && kind is 0 or 1 or (>= 8 and <= 12) or (>= 32 and <= 63), "a subframe's header is not valid");
        depth -= (int)wasted;

        // A constant has one sample in full, a verbatim subframe all, and a predicted one as many as its order.
        var order = kind switch { 0 => 1, 1 => samples.Length, <= 12 => kind - 8, _ => kind - 31 };
        Expect(order <= samples.Length, "a predictor is longer than its block");
        foreach (ref var sample in samples[..order])
        {
            sample = _bits.Signed(depth);
        }

        if (kind == 0)
        {
            samples.Fill(samples[0]);
        }
        else if (kind > 1)
        {
            Predict(samples, order, isFixed: kind <= 12);
        }

        foreach (ref var sample in samples)
        {
            sample <<= (int)wasted;
        }
    }

    private void Predict(Span<long> samples, int order, bool isFixed)
    {
        var (precision, shift) = isFixed ? (0, 0) : ((int)_bits.Unsigned(4) + 1, (int)_bits.Signed(5));
        var weights = isFixed ? FixedPredictors[order] : [.. Enumerable.Range(0, order).Select(_ => _bits.Signed(precision))];
        ReadResiduals(samples, order);
        for (var i = order; i < samples.Length; i++)
        {
            var prediction = 0L;
            for (var back = 0; back < weights.Length; back++)
            {
                prediction += weights[back] * samples[i - 1 - back];
            }

            samples[i] += prediction >> shift;
        }
    }

    // Rice codes, with a parameter for each partition. Its largest value announces plain numbers instead.
    private void ReadResiduals(Span<long> samples, int order)
    {
        var (parameterBits, partitions) = (4 + (int)_bits.Unsigned(2), 1 << (int)_bits.Unsigned(4));
        var size = samples.Length / partitions;
        Expect(parameterBits <= 5 && size * partitions == samples.Length && size >= order, "a block's partitions are not valid");
        for (var partition = 0; partition < partitions; partition++)
        {
            var parameter = (int)_bits.Unsigned(parameterBits);
            var plainBits = parameter == (1 << parameterBits) - 1 ? (int)_bits.Unsigned(5) : -1;
            foreach (ref var sample in samples[Math.Max(order, partition * size)..((partition + 1) * size)])
            {
                var folded = plainBits < 0 ? (_bits.Unary() << parameter) | _bits.Unsigned(parameter) : 0;
                sample = plainBits < 0 ? (folded >> 1) ^ -(folded & 1) : _bits.Signed(plainBits);
            }
        }
    }
}
