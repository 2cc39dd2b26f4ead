using Biosweep.Signals.Features;
using Biosweep.Storage.Formats;

namespace Biosweep.Storage.Experiments;

/// <summary>Stores the places of rows as columns, each symbol being written once.</summary>
internal static class RowOrigins
{
    public static void Write(BinaryEnvelopeWriter envelope, RowOrigin[] origins) => Write(envelope, origins, origin => origin);

    public static void Write<TRow>(BinaryEnvelopeWriter envelope, TRow[] rows, Func<TRow, RowOrigin> originOf)
    {
        var codes = new OrderedDictionary<string, int>();
        foreach (var row in rows)
        {
            if (originOf(row).Symbol is { } symbol)
            {
                codes.TryAdd(symbol, codes.Count);
            }
        }

        envelope.WriteList<string>(codes.Keys, envelope.WriteText);
        envelope.WriteColumn(rows, row => originOf(row).Seconds);
        envelope.WriteColumn(rows, row => originOf(row).Sample);
        envelope.WriteColumn(rows, row => originOf(row).Symbol is { } symbol ? codes[symbol] : -1);
        envelope.WriteColumn(rows.Length > 0 && originOf(rows[0]).Occurrence > 0 ? rows : [], row => originOf(row).Occurrence);
    }

    public static RowOrigin[] Read(BinaryEnvelopeReader envelope) => Read(envelope, origin => origin);

    public static TRow[] Read<TRow>(BinaryEnvelopeReader envelope, Func<RowOrigin, TRow> rowOf)
    {
        var symbols = envelope.ReadList(envelope.ReadText);
        var seconds = envelope.ReadSpan<double>();
        ReadOnlySpan<int> samples = envelope.ReadSpan<int>(), codes = envelope.ReadSpan<int>();
        var occurrences = envelope.Format > StoredFormat.First ? envelope.ReadSpan<int>() : [];
        if (samples.Length != seconds.Length || codes.Length != seconds.Length
            || (occurrences.Length > 0 && occurrences.Length != seconds.Length)
            || codes.ContainsAnyExceptInRange(-1, symbols.Length - 1))
        {
            throw envelope.Damaged("has rows whose places do not fit together");
        }

        var rows = new TRow[seconds.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = rowOf(new(seconds[i], samples[i], codes[i] < 0 ? null : symbols[codes[i]])
            {
                Occurrence = occurrences.Length > 0 ? occurrences[i] : 0,
            });
        }

        return rows;
    }
}
