using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>PhysioNet's records: a text header that names signal files, with annotations in files beside it.</summary>
internal sealed class WfdbFormat() : RecordingFormat("wfdb", "WFDB")
{
    private const double DefaultRate = 250;

    public override bool ReadsAnnotations => true;

    /// <summary>A header, or a signal file that the header beside it names.</summary>
    public override bool Recognises(SourceFile file) => IsHeader(file) || HeaderNaming(file) is not null;

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        if (IsHeader(file))
        {
            return ReadRecord(file, options);
        }

        using var header = SourceFile.Open(HeaderNaming(file) ?? throw file.Error("Its header has gone."), file.Spill);
        return header.ReadUnchanged(_ => ReadRecord(header, options));
    }

    /// <summary>A signal file has none: it is a companion of its header.</summary>
    public override IEnumerable<string> Companions(SourceFile file)
    {
        if (!IsHeader(file))
        {
            return [];
        }

        var (header, folder) = (WfdbHeader.Parse(file), new RecordFolder(file));
        var segments = header.Segments.Select(segment => segment.Name + ".hea").Distinct()
            .Where(name => folder.Find(name) is not null).ToArray();
        var signals = segments.Select(name => folder.Read(name, "A segment", WfdbHeader.Parse)).Prepend(header)
            .SelectMany(part => part.Signals.Concat(part.Surplus), (_, signal) => signal.File).Distinct();
        return segments.Concat(signals).Select(folder.Find).Append(AnnotationFile.Beside(file.Path, "atr")).OfType<string>();
    }

    private static bool IsHeader(SourceFile file) =>
        WfdbHeader.Begins(file.Start) || (file.Extension == ".hea" && !file.IsBinary);

    private static string? HeaderNaming(SourceFile file)
    {
        if (AnnotationFile.Beside(file.Path, "hea") is not { } path || path == file.Path)
        {
            return null;
        }

        try
        {
            using var header = SourceFile.Open(path);
            var name = Path.GetFileName(Gzip.Unzipped(file.Path));
            var names = WfdbHeader.Parse(header).Signals.Select(signal => Path.GetFileName(signal.File));
            return names.Contains(name, StringComparer.OrdinalIgnoreCase) ? path : null;
        }
        catch (RecordingFormatException error)
        {
            // A damaged header beside binary samples must not be passed over: the counts would lose their gain.
            // Nor must one that the system failed to read.
            return file.IsBinary || error.InnerException is IOException
                ? throw file.Error($"Its header {Path.GetFileName(path)} cannot be read: {error.Reason}", error)
                : null;
        }
    }

    private static Recording ReadRecord(SourceFile file, ReadOptions options)
    {
        List<string> warnings = [];
        var header = SurplusSignals.Settle(file, WfdbHeader.Parse(file), warnings);
        if (header.OddDate)
        {
            warnings.Add("The start time or date in the header is not in WFDB's form. The signals are not affected.");
        }

        if ((header.Rate ?? options.Rate) is not { } rate)
        {
            rate = DefaultRate;
            warnings.Add("The header states no rate, which in WFDB means 250 Hz. If that is wrong, give the rate.");
        }

        var recording = new Recording(new WfdbRecord(file, header, warnings).Read(rate)) { Warnings = warnings };
        if (recording.Channels.Count == 0)
        {
            throw file.Error("The record has no signals.");
        }

        var annotations = options.Annotations is { Length: > 0 } chosen
            ? chosen
            : AnnotationFile.Beside(file.Path, "atr") is null ? null : "atr";
        return annotations is null ? recording : AnnotationFile.Attach(recording, file, annotations, rate);
    }
}
