using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Arrays;

/// <summary>The variables of a MATLAB or NumPy file, gathered within the limits.</summary>
internal sealed class VariableSet(SourceFile file)
{
    /// <summary>Text longer than this is no list of labels, and is not worth reading.</summary>
    public const int LongestText = 1 << 16;

    private const int LongestLine = 256;

    private readonly Dictionary<(string Scope, string Key), List<string>> _texts = [];
    private int _visited;
    private double _numbers, _expandedBytes;

    public SourceFile File => file;

    public List<NumericVariable> Arrays { get; } = [];

    /// <summary>How many variables were of a kind that could hold signals, but cannot be read as such.</summary>
    public int Unsupported { get; set; }

    /// <summary>Counts a variable, field or cell, whether or not it is kept.</summary>
    public void Visit(int depth)
    {
        if (++_visited > Limits.Variables || depth > Limits.Nesting)
        {
            throw file.Error(
                $"It has more than {Limits.Variables:N0} variables, fields and cells, or more than {Limits.Nesting} " +
                $"levels of them. Save the signals by themselves.");
        }
    }

    /// <summary>Counts bytes that are about to be unpacked.</summary>
    public void Expand(double bytes)
    {
        if ((_expandedBytes += bytes) > Limits.Expanded(file.StoredLength))
        {
            throw file.Error(
                $"Its data would grow to {_expandedBytes:N0} bytes, more than the limit of {Limits.Expansion} times " +
                $"their size. If it is not damaged, save it without compression.");
        }
    }

    /// <summary>Reads an array if it is a vector or a matrix. The caller has made sure that the source holds it.</summary>
    /// <param name="path">Its name.</param>
    /// <param name="shape">Its sides, beginning with the one whose index changes fastest in the file.</param>
    /// <param name="codec">How its numbers are stored.</param>
    /// <param name="read">Gives its bytes; not called if the array is left out.</param>
    /// <param name="rowsFirst">Whether the first of the sides counts rows, as in MATLAB.</param>
    public void AddArray(
        VariablePath path, IEnumerable<long> shape, NumberCodec codec, Action<Span<byte>> read, bool rowsFirst = true)
    {
        var sides = shape.Where(side => side != 1).ToArray();
        if (sides.Contains(0))
        {
            return;
        }

        var (fast, slow) = (sides.ElementAtOrDefault(0) is > 0 and var side ? side : 1, sides.Length > 1 ? sides[1] : 1);
        if (sides.Length > 2 || Math.Min(fast, slow) > Limits.Channels)
        {
            Unsupported++;
            return;
        }

        file.CheckSize(0, Math.Max(fast, slow), _numbers += (double)fast * slow);
        Arrays.Add(new(path, fast > slow || (fast == slow && rowsFirst)
            ? [.. Enumerable.Range(0, (int)slow).Select(_ => codec.Read(file.Spill, read, (int)fast))]
            : codec.Split(file.Spill, read, (int)slow, (int)fast)));
    }

    /// <summary>Adds a character matrix, stored column by column, whose rows are lines.</summary>
    public void AddText(VariablePath path, Numbers characters, long rows)
    {
        var codes = characters.ToDoubles();
        for (var row = 0; row < Math.Min(rows, Math.Min(codes.Length, Limits.Channels + 1)); row++)
        {
            AddText(
                path, new string([.. Enumerable.Range(0, (int)Math.Min(codes.Length / rows, LongestLine)).Select(Character)]));

            char Character(int column) => (char)codes[row + (column * rows)];
        }
    }

    public void AddText(VariablePath path, string line)
    {
        Visit(0);
        _texts.TryAdd((path.Scope, path.Key), []);
        _texts[(path.Scope, path.Key)].Add(line.Trim(' ', '\0'));
    }

    /// <summary>The lines of the first text in a scope that has one of these names; a cell of strings is one text.</summary>
    public IReadOnlyList<string> Text(string scope, params string[] keys) =>
        keys.Select(key => _texts.GetValueOrDefault((scope, key))).FirstOrDefault(lines => lines is not null) ?? [];
}
