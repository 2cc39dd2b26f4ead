using System.Runtime.InteropServices;
using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Edf;

/// <summary>
/// What the annotation signals of EDF+ hold: the time of each record, and events. Times count from the first record.
/// </summary>
internal sealed class EdfEvents
{
    private const byte EndOfText = 0x14, StartOfDuration = 0x15;

    private readonly EventList _markers;
    private int _damaged;

    private EdfEvents(SourceFile file, int records)
    {
        _markers = new(file);
        Array.Fill(Stamps = new double[records], double.NaN);
    }

    /// <summary>The start of each record; NaN where it has no stamp.</summary>
    public double[] Stamps { get; }

    /// <summary>The events, in the file's order. Their free text is gone.</summary>
    public List<Annotation> Annotations { get; } = [];

    /// <summary>The same events with their durations and texts, in order of time.</summary>
    public IReadOnlyList<RecordingEvent> Markers { get; private set; } = [];

    /// <summary>Null if the file has no annotation signal.</summary>
    public static EdfEvents? Parse(SourceFile file, EdfHeader header, Numbers[] columns, List<string> warnings)
    {
        EdfEvents? events = null;
        for (var i = 0; i < columns.Length; i++)
        {
            if (header.Signals[i].HoldsAnnotations)
            {
                var keepsTime = events is null;
                events ??= new(file, header.Records);
                var numbers = new byte[(long)header.Signals[i].Width * columns[i].Raw.Coding.BytesEach];
                for (var record = 0; record < header.Records; record++)
                {
                    columns[i].CopyTo(record * header.Signals[i].Width, numbers.AsSpan());
                    events.ParseRecord(file, header.SampleBytes == 2 ? numbers : Triples(numbers), keepsTime ? record : null);
                }
            }
        }

        events?.CountFromFirstRecord();
        if (events?._damaged > 0)
        {
            warnings.Add(
                Sentence.Of($"{events._damaged:N0} entries of the annotation signals have no valid time, and are left out."));
        }

        return events;
    }

    // The text was read along with the samples, as if it were numbers, and BDF's gained a fourth byte.
    private static ReadOnlySpan<byte> Triples(Span<byte> numbers)
    {
        var text = numbers[..(numbers.Length / 4 * 3)];
        for (var i = 0; i < text.Length; i++)
        {
            text[i] = numbers[i + (i / 3)];
        }

        return text;
    }

    /// <summary>
    /// A record holds entries ended by zeros: an onset, perhaps a duration, and texts. An empty first text is a stamp.
    /// </summary>
    private void ParseRecord(SourceFile file, ReadOnlySpan<byte> bytes, int? stampOf)
    {
        bytes = bytes.Trim((byte)0);
        foreach (var range in bytes.Split((byte)0))
        {
            var entry = bytes[range].Trim((byte)' ');
            if (entry.IsEmpty)
            {
                continue;
            }

            var timeLength = entry.IndexOfAny(EndOfText, StartOfDuration);
            var onset = timeLength is > 0 and < 64 ? HeaderText.Number(HeaderText.Decode(entry[..timeLength])) : null;
            if (onset is not { } seconds || Math.Abs(seconds) > 1e12 || !entry.Contains(EndOfText))
            {
                _damaged++;
                continue;
            }

            var timesEnd = entry.IndexOf(EndOfText);
            var duration = timesEnd > timeLength ? HeaderText.Number(HeaderText.Decode(entry[(timeLength + 1)..timesEnd])) : null;
            var texts = entry[(timesEnd + 1)..];
            if (stampOf is { } record && range.Start.Value == 0 && texts is [] or [EndOfText, ..])
            {
                Stamps[record] = seconds;
            }

            foreach (var text in texts.Split(EndOfText))
            {
                if (!texts[text].IsEmpty)
                {
                    AnnotationFile.CheckCount(file, Annotations.Count + 1);
                    var label = HeaderText.Decode(texts[text]).Trim();
                    Annotations.Add(BeatLabels.FromEvent(seconds, label));
                    _markers.Add(seconds, duration, label);
                }
            }
        }
    }

    // The header gives the start in whole seconds, and the first stamp the rest.
    private void CountFromFirstRecord()
    {
        var start = double.IsNaN(Stamps[0]) ? 0 : Stamps[0];
        Markers = _markers.ToArray(start);
        foreach (ref var stamp in Stamps.AsSpan())
        {
            stamp -= start;
        }

        foreach (ref var annotation in CollectionsMarshal.AsSpan(Annotations))
        {
            annotation = annotation with { Seconds = annotation.Seconds - start };
        }
    }
}
