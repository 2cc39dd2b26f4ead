using System.IO.Compression;
using System.Text;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>
/// Damages files in the ways that find faults in parsers: flipped bits, extreme sizes, odd numbers and moved pieces.
/// </summary>
internal sealed class Mutator(int seed)
{
    private static readonly long[] Extremes =
    [
        0, 1, -1, 2, 8, 127, 128, 255, 256, 4096, 32767, 32768, 65535, 65536, 1 << 24, int.MaxValue, int.MinValue, long.MaxValue,
    ];

    private static readonly string[] Words =
    [
        "0", "-1", "1", "2", "0.5", "65536", "99999999", "2147483648", "249999999", "1e308", "1e-320", "1e99", "NaN", "-", "",
        "~", "/", "..", "\n", "\"", ",", ";", "\t", " ", "(", "x9", ":7", "+3", "212", "310", "8", "516",
    ];

    private readonly Random _random = new(seed);

    public T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    /// <summary>The specimen with one to four changes in one of its files.</summary>
    public Specimen Mutate(Specimen specimen)
    {
        var files = specimen.Files.ToArray();
        var index = _random.Next(files.Length);
        for (var changes = 1 + (_random.Next(2) * _random.Next(4)); changes > 0 && files[index].Bytes.Length > 0; changes--)
        {
            files[index].Bytes = (_random.Next(4) > 0 ? ChangeInside(files[index].Bytes) : null) ?? Change(files[index].Bytes);
        }

        return specimen with { Files = files };
    }

    /// <summary>
    /// Changes an entry of a sound ZIP archive, since damage to its packed bytes seldom gets past the unpacking.
    /// </summary>
    private byte[]? ChangeInside(byte[] bytes)
    {
        try
        {
            using var archive = bytes is [(byte)'P', (byte)'K', ..] ? new ZipArchive(new MemoryStream(bytes)) : null;
            var chosen = archive?.Entries.Count > 0 ? Pick(archive.Entries) : null;
            return chosen is null ? null : NpyWriter.Archive([.. archive!.Entries.Select(entry =>
            {
                using var content = new MemoryStream();
                entry.Open().CopyTo(content);
                return (entry.FullName, entry == chosen && content.Length > 0 ? Change(content.ToArray()) : content.ToArray());
            })]);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private byte[] Change(byte[] bytes)
    {
        // Headers come first, and hold most of what can go wrong.
        var at = _random.Next(Math.Min(bytes.Length, Pick([64, 512, 2048, int.MaxValue, int.MaxValue])));
        var size = Pick([1, 2, 4, 8]);
        var from = _random.Next(bytes.Length);
        var digits = at + Math.Max(0, bytes.AsSpan(at).IndexOfAnyInRange((byte)'0', (byte)'9'));
        var number = bytes.Skip(digits).TakeWhile(value => char.IsAsciiDigit((char)value) || value == '.').Count();
        var word = Pick(Words);
        return _random.Next(12) switch
        {
            0 or 1 => Splice(at, 1, [(byte)(bytes[at] ^ (1 << _random.Next(8)))]),
            2 => Splice(at, 1, [(byte)_random.Next(256)]),
            3 or 4 => Splice(at - (at % size), size, new Bytes(bigEndian: _random.Next(4) == 0).Whole(size, Pick(Extremes))),
            5 => bytes[..(_random.Next(2) == 0 ? at : from)],
            6 => Splice(at, _random.Next(1, 17), []),
            7 => Splice(at, 0, [.. bytes.Skip(from).Take(_random.Next(1, 65))]),
            8 => Splice(at - (at % size), size, [.. bytes.Skip(from - (from % size)).Take(size)]),
            9 => Splice(digits, number, Encoding.ASCII.GetBytes(word)),
            10 => Splice(digits, Math.Max(number, word.Length), Encoding.ASCII.GetBytes(word.PadRight(number))),
            _ => Splice(at, 0, Encoding.ASCII.GetBytes(word)),
        };

        byte[] Splice(int start, int removed, byte[] added) =>
            [.. bytes.AsSpan(0, start), .. added, .. bytes.AsSpan(Math.Min(bytes.Length, start + removed))];
    }
}
