using Biosweep.Signals.Features;
using Biosweep.Storage.Formats;

namespace Biosweep.Storage.Experiments;

/// <summary>Stores the places of rows as columns, each symbol being written once.</summary>
internal static class RowOrigins
{
    public static void Write(BinaryEnvelopeWriter envelope, RowOrigin[] origins)
    {
        var (seconds, samples, codes) = (new double[origins.Length], new int[origins.Length], new int[origins.Length]);
        var symbols = new List<string?>();
        var known = new Dictionary<string, int>();
        for (var i = 0; i < origins.Length; i++)
        {
            (seconds[i], samples[i], var symbol) = origins[i];
            if (symbol is null)
            {
                codes[i] = -1;
            }
            else if (!known.TryGetValue(symbol, out codes[i]))
            {
                known[symbol] = codes[i] = symbols.Count;
                symbols.Add(symbol);
            }
        }

        envelope.WriteList(symbols, envelope.WriteText);
        envelope.WriteArray<double>(seconds);
        envelope.WriteArray<int>(samples);
        envelope.WriteArray<int>(codes);
        envelope.WriteArray<int>(
            origins is [{ Occurrence: > 0 }, ..] ? Array.ConvertAll(origins, origin => origin.Occurrence) : []);
    }

    public static RowOrigin[] Read(BinaryEnvelopeReader envelope)
    {
        var symbols = envelope.ReadList(envelope.ReadText);
        var (seconds, samples, codes) = (envelope.ReadArray<double>(), envelope.ReadArray<int>(), envelope.ReadArray<int>());
        var occurrences = envelope.Format > StoredFormat.First ? envelope.ReadArray<int>() : [];
        if (samples.Length != seconds.Length || codes.Length != seconds.Length
            || (occurrences.Length > 0 && occurrences.Length != seconds.Length)
            || codes.AsSpan().ContainsAnyExceptInRange(-1, symbols.Length - 1))
        {
            throw envelope.Damaged("has rows whose places do not fit together");
        }

        var origins = new RowOrigin[seconds.Length];
        for (var i = 0; i < origins.Length; i++)
        {
            origins[i] = new(seconds[i], samples[i], codes[i] < 0 ? null : symbols[codes[i]])
            {
                Occurrence = occurrences.Length > 0 ? occurrences[i] : 0,
            };
        }

        return origins;
    }
}
