using Biosweep.Signals.Features;
using Biosweep.Storage.Formats;

namespace Biosweep.Storage.Experiments;

/// <summary>The places of rows as they are stored: in columns, each symbol being written once.</summary>
internal readonly ref struct RowOrigins
{
    private readonly string?[] _symbols;
    private readonly ReadOnlySpan<double> _seconds;
    private readonly ReadOnlySpan<int> _samples, _codes, _occurrences;

    /// <summary>Reads them, without copying.</summary>
    public RowOrigins(BinaryEnvelopeReader envelope)
    {
        _symbols = envelope.ReadList(envelope.ReadText);
        _seconds = envelope.ReadSpan<double>();
        _samples = envelope.ReadSpan<int>();
        _codes = envelope.ReadSpan<int>();
        _occurrences = envelope.Format > StoredFormat.First ? envelope.ReadSpan<int>() : [];
        if (_samples.Length != Length || _codes.Length != Length || (_occurrences.Length > 0 && _occurrences.Length != Length)
            || _codes.ContainsAnyExceptInRange(-1, _symbols.Length - 1))
        {
            throw envelope.Damaged("has rows whose places do not fit together");
        }
    }

    public int Length => _seconds.Length;

    public RowOrigin this[int row] => new(_seconds[row], _samples[row], _codes[row] < 0 ? null : _symbols[_codes[row]])
    {
        Occurrence = _occurrences.Length > 0 ? _occurrences[row] : 0,
    };

    public static RowOrigin[] Read(BinaryEnvelopeReader envelope)
    {
        var stored = new RowOrigins(envelope);
        var origins = new RowOrigin[stored.Length];
        for (var row = 0; row < origins.Length; row++)
        {
            origins[row] = stored[row];
        }

        return origins;
    }

    public static void Write(BinaryEnvelopeWriter envelope, RowOrigin[] origins) =>
        Write(envelope, origins.Length, row => origins[row]);

    public static void Write(BinaryEnvelopeWriter envelope, int rows, Func<int, RowOrigin> originOf)
    {
        var (symbols, latest) = (new OrderedDictionary<string, int>(), (Symbol: default(string), Code: -1));
        for (var row = 0; row < rows; row++)
        {
            CodeOf(row);
        }

        envelope.WriteList<string>(symbols.Keys, envelope.WriteText);
        envelope.WriteColumn(rows, row => originOf(row).Seconds);
        envelope.WriteColumn(rows, row => originOf(row).Sample);
        envelope.WriteColumn(rows, CodeOf);
        envelope.WriteColumn(rows > 0 && originOf(0).Occurrence > 0 ? rows : 0, row => originOf(row).Occurrence);

        int CodeOf(int row)
        {
            if (originOf(row).Symbol is var symbol && symbol != latest.Symbol)
            {
                latest =
                    (symbol, symbol is null ? -1 : symbols.TryAdd(symbol, symbols.Count) ? symbols.Count - 1 : symbols[symbol]);
            }

            return latest.Code;
        }
    }
}
