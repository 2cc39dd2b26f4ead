using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.C3d;

/// <summary>The parameter section of a C3D file: a chain of groups and of their parameters, in any order.</summary>
internal sealed class C3dParameters
{
    private const int Text = -1, Byte = 1, Word = 2, Float = 4;

    private readonly Dictionary<string, int> _groups = [];
    private readonly Dictionary<(int Group, string Name), Parameter> _parameters = [];
    private readonly C3dProcessor _processor;
    private readonly byte[] _bytes;

    /// <summary>Reads the section that begins at <paramref name="start"/> and ends at <paramref name="end"/> or before.</summary>
    public C3dParameters(SourceFile file, long start, long end, C3dProcessor processor)
    {
        // The section's own count of its blocks is often wrong, so the chain alone says where it ends.
        (_processor, _bytes) = (processor, file.Read(start, Math.Min(end - start, Limits.HeaderBytes), "the parameters"));
        for (var at = 4; at + 2 <= _bytes.Length && _bytes[at] != 0 && _bytes[at + 1] != 0;)
        {
            // A negative length of the name marks a locked entry, and a negative number a group.
            var (link, group) = (at + 2 + Math.Abs((int)(sbyte)_bytes[at]), (int)(sbyte)_bytes[at + 1]);
            var parameter = group > 0 ? ParameterAt(link + 2) : null;
            if (link + 2 > _bytes.Length || (group > 0 && parameter is null))
            {
                // Some writers leave rubbish after the last entry, which matters only if the scales are still to come.
                IsBroken = true;
                break;
            }

            var name = HeaderText.Field(_bytes.AsSpan((at + 2)..link))?.ToUpperInvariant() ?? "";
            _ = parameter is null ? _groups.TryAdd(name, -group) : _parameters.TryAdd((group, name), parameter);
            var step = processor.Order.UInt16(_bytes.AsSpan(link));
            at = step == 0 ? _bytes.Length : link + step;
        }
    }

    /// <summary>Whether the chain ended in something that is no entry.</summary>
    public bool IsBroken { get; }

    /// <summary>The first number of a parameter, counts being unsigned; null if it has none.</summary>
    public double? Number(string group, string name) => Numbers(group, name, unsigned: true) is [var first, ..] ? first : null;

    public double[] Numbers(string group, string name, bool unsigned = false) =>
    [
        .. Parts(group, name).Where(part => part.Type != Text).SelectMany(part =>
        {
            var codec = part.Type == Float ? _processor.Floats : _processor.Integers(part.Type, unsigned);
            return codec.Read(new MemoryStream(_bytes, part.Start, part.Count * part.Type).ReadExactly, part.Count).ToDoubles();
        }),
    ];

    /// <summary>The strings of a parameter, null where one is blank.</summary>
    public string?[] Strings(string group, string name) =>
    [
        .. Parts(group, name).Where(part => part is { Type: Text, Count: > 0 })
            .SelectMany(part => _bytes.Skip(part.Start).Take(part.Count).Chunk(part.Width))
            .Take(Limits.Channels)
            .Select(field => HeaderText.Field(field)),
    ];

    // A side holds at most 255, so longer lists go on in LABELS2, LABELS3 and so on.
    private IEnumerable<Parameter> Parts(string group, string name) => Enumerable.Range(1, (Limits.Channels / 255) + 1)
        .Select(part =>
            _parameters.GetValueOrDefault((_groups.GetValueOrDefault(group), part == 1 ? name : Sentence.Of($"{name}{part}"))))
        .TakeWhile(parameter => parameter is not null)!;

    private Parameter? ParameterAt(int at)
    {
        if (at + 2 > _bytes.Length || (sbyte)_bytes[at] is not (Text or Byte or Word or Float) ||
            at + 2 + _bytes[at + 1] > _bytes.Length)
        {
            return null;
        }

        var (type, start) = ((int)(sbyte)_bytes[at], at + 2 + _bytes[at + 1]);
        var sides = _bytes[(at + 2)..start];
        var count = sides.Aggregate(1.0, (product, side) => product * side);
        return start + (count * Math.Abs(type)) <= _bytes.Length
            ? new(type, start, (int)count, sides.FirstOrDefault((byte)1))
            : null;
    }

    private sealed record Parameter(int Type, int Start, int Count, int Width);
}
