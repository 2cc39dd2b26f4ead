using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Edf;

/// <summary>The European Data Format, with its annotated (EDF+), interrupted (EDF+D) and 24-bit (BDF) kinds.</summary>
internal sealed class EdfFormat() : RecordingFormat("edf", "EDF, EDF+ and BDF")
{
    // Stamps are written rounded, often to milliseconds.
    private const double StampNoiseSeconds = 1.001e-3;

    /// <summary>The events of an EDF+ file that the user has named as the source of beats.</summary>
    public static EdfEvents ReadEvents(SourceFile file, SourceFile recording, List<string> warnings)
    {
        List<string> flaws = [];
        var header = EdfHeader.Parse(file, flaws);
        var events = EdfEvents.Parse(file, header, ReadColumns(file, header), flaws)
            ?? throw file.Error("It is plain EDF, with no annotation signal.");
        warnings.AddRange(flaws.Except(warnings).Select(flaw => $"In the annotation file: {flaw}").ToArray());
        if (EdfHeader.Begins(recording.Start) && EdfHeader.StartOf(recording) != EdfHeader.StartOf(file))
        {
            warnings.Add(
                "The annotation file does not start when the recording does. Its times are counted from the first sample.");
        }

        return events;
    }

    public override bool Recognises(SourceFile file) => EdfHeader.Begins(file.Start);

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        List<string> warnings = [];
        var header = EdfHeader.Parse(file, warnings);
        if (header.Signals.All(signal => signal.HoldsAnnotations))
        {
            throw file.Error("It holds events but no signals. Name it as the annotations of the recording that it belongs to.");
        }

        if (header.RecordSeconds == 0)
        {
            throw file.Error("The header gives its records no duration (byte 244), so the signals have no rate.");
        }

        var columns = ReadColumns(file, header);
        var events = EdfEvents.Parse(file, header, columns, warnings);
        var pauses = Pauses(file, header, events, warnings);
        List<Channel> channels = [];
        List<int> unscaled = [], unitless = [];
        foreach (var (signal, column) in header.Signals.Zip(columns))
        {
            if (header.SampleBytes == 3 && signal.Label == "Status")
            {
                warnings.Add("The Status signal holds trigger bits, not a voltage, and is left out.");
            }
            else if (!signal.HoldsAnnotations)
            {
                channels.Add(ChannelOf(signal, column, header.RecordSeconds, pauses));
                (signal.Scale is null ? unscaled : IsGarbled(signal.Unit) ? unitless : null)?.Add(channels.Count);
            }
        }

        Note(
            unscaled,
            "The header's minimum and maximum are equal or unreadable, as for an unused input. The values are raw counts.");
        Note(unitless, "The unit is blank or garbled, so the values cannot be taken for volts.");

        // Events become beats only when the user says that they are.
        var annotations = events?.Annotations.ConvertAll(annotation => annotation with { IsBeat = false });
        return new(channels)
        {
            Annotations = annotations is null ? null : AnnotationFile.InOrder(annotations),
            Events = events?.Markers ?? [],
            Warnings = warnings,
        };

        void Note(List<int> numbers, string flaw)
        {
            if (numbers.Count > 0)
            {
                var more = numbers.Count > 8 ? Sentence.Of($" and {numbers.Count - 8} more") : "";
                warnings.Add($"Channel{(numbers.Count > 1 ? "s" : "")} {string.Join(", ", numbers.Take(8))}{more}: {flaw}");
            }
        }
    }

    private static bool IsGarbled(string? unit) => unit is null || unit.Any(c => char.IsControl(c) || c is '?' or '\uFFFD');

    private static Numbers[] ReadColumns(SourceFile file, EdfHeader header) => Codecs.Signed(header.SampleBytes)!.Split(
        file.Spill,
        file.From(header.Length, "the samples"),
        header.Records,
        Array.ConvertAll(header.Signals, signal => signal.Width));

    private static Channel ChannelOf(
        EdfSignal signal, Numbers column, double recordSeconds, List<(int Record, double Seconds)> pauses)
    {
        var (gain, baseline) = signal.Scale ?? (1, 0);
        var unit = signal.Scale is null ? null : signal.Unit;
        return signal.Width == 0
            ? new(signal.Label, unit, null, column.ToSamples())
            : new(signal.Label, unit, signal.Width / recordSeconds, column.ToSamples(gain, baseline))
            {
                Discontinuities = pauses.ConvertAll(pause => new Discontinuity(pause.Record * signal.Width, pause.Seconds)),
            };
    }

    /// <summary>The records that begin later than the one before them ends.</summary>
    private static List<(int Record, double Seconds)> Pauses(
        SourceFile file, EdfHeader header, EdfEvents? events, List<string> warnings)
    {
        List<(int, double)> pauses = [];
        var stamps = events?.Stamps
            ?? (header.MayPause ? throw file.Error("It is EDF+D, but has no annotation signal to time its records.") : []);
        var halfSample = 0.5 * header.RecordSeconds / header.Signals.Max(signal => signal.HoldsAnnotations ? 1 : signal.Width);
        var tolerance = Math.Max(StampNoiseSeconds, halfSample);
        for (var record = 1; record < stamps.Length; record++)
        {
            var pause = stamps[record] - stamps[record - 1] - header.RecordSeconds;
            if (pause > tolerance)
            {
                pauses.Add((record, stamps[record]));
            }
            else if (double.IsNaN(pause) || pause < -tolerance)
            {
                var fault = Sentence.Of($"The time stamps of records {record:N0} and {record + 1:N0} are missing or overlap");
                warnings.Add(header.MayPause
                    ? throw file.Error($"{fault}, so the gaps of this EDF+D file cannot be placed.")
                    : $"{fault}. The records are taken to be continuous, as the header says.");
                return [];
            }
        }

        if (pauses.Count > 0 && !header.MayPause)
        {
            warnings.Add("The header says that the recording is continuous, but its time stamps show gaps, which are kept.");
        }

        return pauses;
    }
}
