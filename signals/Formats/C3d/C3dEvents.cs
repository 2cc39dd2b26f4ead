using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.C3d;

/// <summary>The events of a C3D file: those of its EVENT group, or else the few that older files keep in the header.</summary>
internal static class C3dEvents
{
    private const int KeyAt = 298, CountAt = 300, TimesAt = 304, LabelsAt = 396;
    private const int LongLabelsKey = 12345, MostInHeader = 18, LabelBytes = 4;

    /// <summary>Their times count from frame 1, which a cropped trial lacks: it begins at <paramref name="start"/>.</summary>
    public static RecordingEvent[] Read(SourceFile file, C3dParameters parameters, C3dProcessor processor, double start)
    {
        var events = new EventList(file);
        var times = parameters.Numbers("EVENT", "TIMES");
        var (labels, contexts) = (parameters.Strings("EVENT", "LABELS"), parameters.Strings("EVENT", "CONTEXTS"));
        var count = Math.Min(parameters.Number("EVENT", "USED") ?? labels.Length, times.Length / 2);
        for (var i = 0; i < count; i++)
        {
            // A time is minutes and seconds. The context is the side, without which both feet's strikes would be alike.
            var side = contexts.ElementAtOrDefault(i) is { } context and not "General" ? context : null;
            events.Add((60 * times[2 * i]) + times[(2 * i) + 1], null, $"{side} {labels.ElementAtOrDefault(i)}");
        }

        if (!(count > 0))
        {
            AddFromHeader(events, file.Read(0, LabelsAt + (MostInHeader * LabelBytes), "the header"), processor);
        }

        return events.ToArray(start);
    }

    private static void AddFromHeader(EventList events, byte[] header, C3dProcessor processor)
    {
        var width = processor.Order.UInt16(header.AsSpan(KeyAt)) == LongLabelsKey ? LabelBytes : 2;
        var count = processor.Order.UInt16(header.AsSpan(CountAt));
        for (var i = 0; i < count && count <= MostInHeader; i++)
        {
            var label = HeaderText.Field(header.AsSpan(LabelsAt + (width * i), width));
            events.Add(processor.Float(header, TimesAt + (4 * i)), null, label);
        }
    }
}
