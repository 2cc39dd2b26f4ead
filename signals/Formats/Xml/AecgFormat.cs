using System.Xml.Linq;
using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Ecg;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>HL7's annotated ECG: a series has sets of sequences, and each set has one of times and one for each lead.</summary>
internal sealed class AecgFormat() : XmlFormat("aecg", "HL7 aECG", "AnnotatedECG")
{
    private const string CodePrefix = "MDC_ECG_";

    protected override Recording Read(SourceFile file, XElement document)
    {
        List<string> warnings = [];
        var strips = document.All("component", "series").Where(series => CodeOf(series) != "REPRESENTATIVE_BEAT");
        var strip = FirstStrip(file, strips, warnings);
        var clock = new AecgClock();
        List<LeadPiece> pieces = [];
        foreach (var set in strip.All("component", "sequenceSet"))
        {
            var sequences = set.All("component", "sequence").ToLookup(IsTime);
            var times = sequences[true].FirstOrDefault()?.First("value");
            var step = AecgClock.Duration(times?.First("increment"))
                ?? throw file.Error("A set of its leads has no sequence of evenly spaced times.");
            var start = clock.Seconds(times?.First("head")) ?? 0;
            pieces.AddRange(sequences[false].Select(lead => Lead(file, lead, 1 / step, start)));
        }

        var first = pieces.Select(piece => piece.Seconds).DefaultIfEmpty().Min();
        return EcgRecording.Of(file, pieces.ConvertAll(piece => piece with { Seconds = piece.Seconds - first }), warnings) with
        {
            Events = Events(file, strip, clock).ToArray(first),
        };
    }

    private static string? CodeOf(XElement element) => element.First("code").Field("code");

    private static bool IsTime(XElement element) => CodeOf(element) is "TIME_ABSOLUTE" or "TIME_RELATIVE";

    /// <summary>A value is origin + digit × scale.</summary>
    private static LeadPiece Lead(SourceFile file, XElement sequence, double rate, double start)
    {
        var value = sequence.First("value");
        var (origin, scale) = (value?.First("origin"), value?.First("scale"));
        var digits = XmlText.Digits(value?.First("digits")?.Value ?? throw Bad("digits")) ?? throw Bad("digits");
        var unit = EcgRecording.Microvolts(scale.Field("unit"));
        var offset = origin.Number("value") * (EcgRecording.Microvolts(origin.Field("unit")) ?? unit ?? 1) ?? 0;
        var samples = digits.Scaled(file, scale.Number("value") * (unit ?? 1) ?? throw Bad("scale"), offset);
        return new(LeadNames.Standard(CodeOf(sequence)), unit is null ? null : EcgRecording.Unit, rate, samples, start);

        RecordingFormatException Bad(string part) => file.Error($"A lead of the rhythm strip has no valid {part}.");
    }

    /// <summary>The annotations that have a standard code and a time. Their free text is not read.</summary>
    private static EventList Events(SourceFile file, XElement strip, AecgClock clock)
    {
        var events = new EventList(file);
        foreach (var annotation in strip.All("subjectOf", "annotationSet").Descendants())
        {
            var time = annotation.All("support", "supportingROI", "component", "boundary").FirstOrDefault(IsTime)?.First("value");
            if (annotation.First("value").Field("code") is { } code && code.StartsWith(CodePrefix, StringComparison.Ordinal) &&
                clock.Seconds(time?.First("low") ?? time) is { } start)
            {
                events.Add(start, clock.Seconds(time?.First("high")) - start, code[CodePrefix.Length..]);
            }
        }

        return events;
    }
}
