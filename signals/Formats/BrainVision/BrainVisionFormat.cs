using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.BrainVision;

/// <summary>Brain Products' three files: a header (.vhdr) that names the data (.eeg) and the markers (.vmrk).</summary>
internal sealed class BrainVisionFormat() : RecordingFormat("brainvision", "BrainVision")
{
    private const string DataFile = "DataFile", MarkerFile = "MarkerFile", ChannelCount = "NumberOfChannels";

    public override bool Recognises(SourceFile file) => BrainVisionText.Begins(file.Start, "Header");

    public override IEnumerable<string> Companions(SourceFile file)
    {
        var (header, folder) = (new BrainVisionText(file, Limits.HeaderBytes), new RecordFolder(file));
        string?[] names = [NameOf(header, folder, DataFile), NameOf(header, folder, MarkerFile)];
        return names.OfType<string>().Select(folder.Find).OfType<string>();
    }

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var (header, folder) = (new BrainVisionText(file, Limits.HeaderBytes), new RecordFolder(file));
        if (header.Word("Common", "DataType") is not (null or "TIMEDOMAIN"))
        {
            throw file.Error("It holds spectra, not signals. Export the BrainVision data in the time domain.");
        }

        var count = header.Count("Common", ChannelCount) is > 0 and var stated ? stated : throw header.Bad(ChannelCount);
        file.CheckSize(count, 0, 0);
        var rate = 1e6 / HeaderText.Number(header.Value("Common", "SamplingInterval")) is { } hertz && Limits.IsRate(hertz)
            ? hertz
            : throw header.Bad("SamplingInterval");

        List<string> warnings = [];
        var reader = new BrainVisionData(header, (int)count, warnings).Reader;
        var columns = folder.Read(NameOf(header, folder, DataFile) ?? throw header.Bad(DataFile), "Its data file", reader);
        var (events, segments) = (new EventList(file), new List<double>());
        try
        {
            if (NameOf(header, folder, MarkerFile) is { } name)
            {
                AddMarkers(folder.Read(name, "Its marker file", text => new BrainVisionText(text, Limits.AnnotationBytes)));
            }
        }
        catch (RecordingFormatException error) when (!FileChangedException.IsBehind(error))
        {
            warnings.Add($"Events may be missing. {error.Reason}");
        }

        var pauses = Pauses.CutAt(segments, rate, columns[0].Length);
        return new([.. columns.Select(ChannelOf)]) { Events = events.ToArray(), Warnings = warnings };

        // Name, reference, resolution, unit.
        Channel ChannelOf(Numbers numbers, int i)
        {
            var key = Sentence.Of($"Ch{i + 1}");
            var fields = BrainVisionText.Fields(header.Value("Channel", key));
            var resolution = HeaderText.Number(fields.ElementAtOrDefault(2) ?? "1") ?? throw header.Bad($"resolution for {key}");
            var unit = fields.ElementAtOrDefault(3) ?? "µV";
            return new(fields[0], unit, rate, numbers.Scaled(file, resolution)) { Discontinuities = pauses };
        }

        // Type, description, position from 1, size. A size of one sample is an instant.
        void AddMarkers(BrainVisionText markers)
        {
            foreach (var fields in markers.Entries("Marker", "Mk").Select(BrainVisionText.Fields))
            {
                var sample = HeaderText.Whole(fields.ElementAtOrDefault(2)) - 1 ?? throw file.Error("A marker has no position.");
                var size = HeaderText.Whole(fields.ElementAtOrDefault(3));
                if (fields[0] == "New Segment")
                {
                    segments.Add(sample);
                }
                else
                {
                    events.Add(sample / rate, size > 1 ? size / rate : null, fields[1] ?? fields[0]);
                }
            }
        }
    }

    // The header may write $b for its own name.
    private static string? NameOf(BrainVisionText header, RecordFolder folder, string key) =>
        header.Value("Common", key) is { } name
            ? folder.AfterRenaming(name.Replace("$b", folder.Stem, StringComparison.Ordinal))
            : null;
}
