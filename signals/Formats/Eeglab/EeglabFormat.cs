using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Mat;

namespace Biosweep.Signals.Formats.Eeglab;

/// <summary>
/// EEGLAB's sets: a MAT file with the fields of <c>EEG</c>, in that structure or by themselves. The samples are in
/// <c>data</c>, or in the file that it names. Only the name tells a set from other MAT files without unpacking it.
/// </summary>
internal sealed class EeglabFormat() : RecordingFormat("eeglab", "EEGLAB sets")
{
    private static readonly MatSelection Fields = new(
        ["EEG", "data", "nbchan", "pnts", "trials", "srate", "chanlocs", "labels", "event", "type", "latency", "duration"],
        JoinsPages: true);

    public override bool Recognises(SourceFile file) => file.Extension == ".set" && MatFormat.HasHeader(file.Start);

    public override IEnumerable<string> Companions(SourceFile file) =>
        AnnotationFile.Beside(file.Path, "fdt") is { } path ? [path] : [];

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var variables = MatFormat.ReadVariables(file, Fields);
        var arrays = variables.Arrays.ToLookup(array => (array.Path.Scope, array.Path.Name));
        var root = arrays.Contains(("EEG.", "srate")) ? "EEG." : "";
        var (count, points, trials) = (Count("nbchan"), Count("pnts"), Number(root, "trials") is null ? 1 : Count("trials"));
        var rate = Number(root, "srate") is { } hertz && Limits.IsRate(hertz) ? hertz : throw Bad("srate");
        file.CheckSize(count, (double)points * trials, (double)points * trials * count);

        var frames = points * trials;
        var columns = arrays[(root, "data")].FirstOrDefault() is { } data
            ? data.Series.Length == count && data.Length == frames && frames > count ? data.Series : throw Bad("data")
            : ReadDataFile(file, variables.Text(root, "data") is [[_, ..] name] ? name : throw Bad("data"), count, frames);

        // Epochs, and the boundaries where data were cut out, are not continuous. Latencies count samples from 1.
        var events = new EventList(file);
        List<double> cuts = [.. Enumerable.Range(1, trials - 1).Select(trial => (double)trial * points)];
        foreach (var scope in arrays.Select(group => group.Key).Where(key => key.Name == "latency").Select(key => key.Scope))
        {
            var (sample, duration) = (Number(scope, "latency") - 1 ?? double.NaN, Number(scope, "duration"));
            var type = variables.Text(scope, "type") is [var text, ..] ? text : Sentence.Of($"{Number(scope, "type")}");
            if (type is "boundary" or "-99")
            {
                cuts.Add(sample);
            }
            else
            {
                events.Add(sample / rate, duration > 1 ? duration / rate : null, type);
            }
        }

        var pauses = Pauses.CutAt(cuts, rate, frames);
        return new([.. columns.Select(ChannelOf)]) { Events = events.ToArray() };

        Channel ChannelOf(Numbers column, int i) => new(Label(i), "µV", rate, column.ToSamples()) { Discontinuities = pauses };

        double? Number(string scope, string name) =>
            arrays[(scope, name)].FirstOrDefault() is { Length: 1 } scalar ? scalar.ToDoubles()[0] : null;

        int Count(string name) =>
            Number(root, name) is >= 1 and <= int.MaxValue and var value && value % 1 == 0 ? (int)value : throw Bad(name);

        string? Label(int i) =>
            variables.Text(count == 1 ? $"{root}chanlocs." : Sentence.Of($"{root}chanlocs({i + 1})."), "labels") is
            [{ Length: > 0 } label] ? label : null;

        RecordingFormatException Bad(string field) => file.Error($"The EEGLAB set has no valid {field}.");
    }

    /// <summary>Floats, with the channels in turns. The .dat files of early versions have one channel after another.</summary>
    private static Numbers[] ReadDataFile(SourceFile file, string name, int channels, int frames)
    {
        var (folder, codec) = (new RecordFolder(file), Codecs.Float(4)!);
        return folder.Read(folder.AfterRenaming(name), "Its data file", data =>
        {
            var (bytes, read) = (codec.BytesFor((long)channels * frames), data.From(0, "the samples"));
            return data.Length != bytes
                ? throw data.Error($"It has {data.Length:N0} bytes, but the set's samples need {bytes:N0}.")
                : data.Extension == ".dat" ? [.. Enumerable.Range(0, channels).Select(_ => codec.Read(file.Spill, read, frames))]
                : codec.Split(file.Spill, read, frames, channels);
        });
    }
}
