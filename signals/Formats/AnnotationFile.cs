using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Edf;
using Biosweep.Signals.Formats.Text;

namespace Biosweep.Signals.Formats;

/// <summary>Finds the annotations that a user names, tells their kind from their content and joins them to a recording.</summary>
internal static class AnnotationFile
{
    /// <summary>The recording with the annotations at <paramref name="choice"/>, an extension or a path.</summary>
    /// <param name="recording">The recording, with any supplied rate applied.</param>
    /// <param name="file">The recording's file.</param>
    /// <param name="choice">See <see cref="ReadOptions.Annotations"/>.</param>
    /// <param name="frameRate">What sample numbers count, if the format says so.</param>
    public static Recording Attach(Recording recording, SourceFile file, string choice, double? frameRate = null)
    {
        var name = Path.GetFileName(choice);
        var path = Locate(file.Path, choice) ?? throw file.Error($"Its annotations ({name}) are not there.");
        List<string> warnings = [.. recording.Warnings];
        var seconds = recording.EndSeconds;
        List<Annotation> annotations;
        IReadOnlyList<RecordingEvent> events;
        try
        {
            using var source = SourceFile.Open(path, file.Spill);
            (annotations, events) = source.ReadUnchanged(
                _ => Read(source, file, () => frameRate ?? CommonRate(source, recording), seconds, warnings));
        }
        catch (RecordingFormatException error)
        {
            throw file.Error($"Annotations in {Path.GetFileName(path)}: {error.Reason}", error);
        }

        var outside = annotations.Count(mark => mark.IsBeat && (mark.Seconds < 0 || mark.Seconds > seconds));
        if (outside > 0)
        {
            warnings.Add(Sentence.Of(
                $"{outside:N0} annotated beats lie outside the recording's {seconds:0.###} s. Do the files belong together?"));
        }

        return recording with
        {
            Annotations = InOrder(annotations),
            Events = EventList.InOrder([.. recording.Events, .. events]),
            Warnings = warnings,
        };
    }

    /// <summary>
    /// The file beside another that has this extension in place of its own, or after it; null if there is none.
    /// </summary>
    public static string? Beside(string path, string extension)
    {
        var stem = Path.ChangeExtension(Gzip.Unzipped(path), null);
        return Array.Find(
            [$"{stem}.{extension}", $"{path}.{extension}", $"{stem}.{extension.ToUpperInvariant()}", $"{stem}.{extension}.gz"],
            File.Exists);
    }

    /// <summary>Sorts by time, keeping the order of those that tie.</summary>
    public static List<Annotation> InOrder(List<Annotation> annotations)
    {
        for (var i = 1; i < annotations.Count; i++)
        {
            if (annotations[i].Seconds < annotations[i - 1].Seconds)
            {
                return [.. annotations.OrderBy(annotation => annotation.Seconds)];
            }
        }

        return annotations;
    }

    public static void CheckCount(SourceFile file, int count)
    {
        if (count > Limits.Annotations)
        {
            throw file.Error($"It has more annotations than the limit of {Limits.Annotations:N0}.");
        }
    }

    private static string? Locate(string recording, string choice)
    {
        if (choice.AsSpan().ContainsAny('/', '\\'))
        {
            return File.Exists(choice) ? choice : null;
        }

        var sibling = Path.Combine(Path.GetDirectoryName(recording) ?? "", choice);
        return Beside(recording, choice.TrimStart('.')) ?? Array.Find([choice, sibling], File.Exists);
    }

    private static (List<Annotation>, IReadOnlyList<RecordingEvent>) Read(
        SourceFile source, SourceFile recording, Func<double> rate, double? seconds, List<string> warnings)
    {
        if (EdfHeader.Begins(source.Start))
        {
            var edf = EdfFormat.ReadEvents(source, recording, warnings);
            return (NoteOthers(edf.Annotations, warnings), edf.Markers);
        }

        if (Path.GetFullPath(source.Path) == Path.GetFullPath(recording.Path))
        {
            throw source.Error("That is the recording itself, and only an EDF+ file can hold its own annotations.");
        }

        if (source.Length > Limits.AnnotationBytes)
        {
            throw source.Error($"It has {source.Length:N0} bytes; the limit is {Limits.AnnotationBytes:N0}.");
        }

        // A short WFDB file may pass for text, but for its end mark.
        var endsWithZeros = source.Length > 1 && source.Read(source.Length - 2, 2, "its end") is [0, 0];
        return (source.IsBinary || endsWithZeros) && !Workbook.Recognises(source)
            ? WfdbAnnotations.Read(source, rate, warnings)
            : (NoteOthers(AnnotationTable.Read(source, rate, seconds, warnings), warnings), []);
    }

    private static List<Annotation> NoteOthers(List<Annotation> annotations, List<string> warnings)
    {
        if (annotations.Count(annotation => annotation.Label == BeatLabels.Comment) is > 0 and var others)
        {
            warnings.Add(Sentence.Of(
                $"{others:N0} of the {annotations.Count:N0} annotations are not taken for beats: their text is no beat label, " +
                $"such as N or PVC."));
        }

        return annotations;
    }

    private static double CommonRate(SourceFile source, Recording recording) =>
        recording.Channels.Select(channel => channel.Rate).Distinct().ToArray() switch
        {
            [{ } rate] => rate,
            [null] => throw source.Error("Its times are sample numbers, and the recording states no rate. Give the rate."),
            _ => throw source.Error("Its times are sample numbers, but the channels differ in rate. Give the times in seconds."),
        };
}
