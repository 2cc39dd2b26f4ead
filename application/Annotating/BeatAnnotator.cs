using Biosweep.Signals;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Quality;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Annotating;

/// <summary>Detects the beats of files, writes them as WFDB annotations, and scores them against reference ones.</summary>
/// <param name="Folder">Where the annotations go.</param>
/// <param name="Reading">Its annotations, if it names any, are the reference.</param>
/// <param name="Channels">The leads to search; if none are given, all that hold signals.</param>
internal sealed record BeatAnnotator(string Folder, ReadOptions Reading, IReadOnlyList<ChannelChoice> Channels)
{
    public const string Extension = "qrs";

    // Each file that is being read takes memory for its beats.
    private const int MostFilesAtOnce = 4;

    /// <summary>A file that fails does not stop the others.</summary>
    public async Task<BeatReport> RunAsync(string[] paths, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        paths = [.. paths.DistinctBy(path => path.Length == 0 ? "" : Path.GetFullPath(path))];
        var (folder, done) = (new AnnotationFolder(Folder, Extension, paths), 0);
        var files = await Concurrently.MapAsync(
            paths,
            Math.Min(Environment.ProcessorCount, MostFilesAtOnce),
            path =>
            {
                var file = TryAnnotate(path, folder);
                progress.Stage("Detecting beats", Interlocked.Increment(ref done), paths.Length);
                return Task.FromResult(file);
            },
            cancellation);
        return BeatReport.Of(files);
    }

    private FileBeats TryAnnotate(string path, AnnotationFolder folder)
    {
        var file = new FileBeats(path);
        try
        {
            var recording = RecordingFile.Read(path, Reading, out var format);
            var chosen = LeadsOf(recording);
            var leads = Array.ConvertAll(chosen, i => recording.Channels[i]);
            var found = RecordingBeats.Detect(leads, new SignalRecipe());
            string[] none = found.Beats is [] ? ["No beat was found."] : [];
            file = file with
            {
                Leads = [.. chosen.Select(i => recording.Channels[i].Name ?? Sentence.Of($"{i + 1}"))],
                Beats = found.Beats.Count,
                Score = Reading.Annotations is null ? null : Score(found, recording),
                Warnings = [.. recording.Warnings, .. found.Warnings, .. none],
            };

            // By WFDB's custom a detector calls every beat N.
            var writer = WfdbAnnotationWriter.For(path, format, leads.Max(lead => lead.Rate!.Value));
            var marks = found.Beats.Select(beat => new WfdbMark(beat.Seconds, "N"));
            return file with { Annotations = folder.Write(path, writer.Encode(marks)) };
        }
        catch (RecordingFormatException unreadable) when (!MachineFault.IsBehind(unreadable))
        {
            return file with { Error = unreadable.Path == path ? unreadable.Reason : unreadable.Message };
        }
        catch (Exception fault) when (fault is UnusableSignalException or InputException)
        {
            return file with { Error = fault.Message };
        }
    }

    private static DetectionScore Score(RecordingBeats found, Recording recording) =>
        recording.Annotations is { } reference && reference.Any(annotation => annotation.IsBeat)
            ? DetectionScore.Of(BeatMatch.Of(found.Beats.Select(beat => beat.Seconds), reference))
            : throw new UnusableSignalException("Its reference annotations mark no beat, so there is nothing to score against.");

    private int[] LeadsOf(Recording recording)
    {
        var (channels, names) = (recording.Channels, recording.Channels.Select(channel => channel.Name).ToList());
        int[] leads = Channels.Count > 0 ? [.. Channels.Select(choice => choice.IndexIn(names)).Distinct()] : Signals(channels);
        return leads is [] ? throw new UnusableSignalException("No channel of it looks like a signal. Name one with --channel.")
            : Array.Exists(leads, i => channels[i].Rate is null)
                ? throw new UnusableSignalException("It states no sampling rate; give one with --rate.")
            : leads;
    }

    // A pressure or a pulse wave beats too, but later than the ECG.
    private static int[] Signals(IReadOnlyList<Channel> channels)
    {
        var signals = channels.Index()
            .Where(one => one.Item.Samples.Length > 0 && ChannelRoles.Of(one.Item) == ChannelRole.Signal)
            .Select(one => (one.Index, Units.Normalise(one.Item.Unit).Unit))
            .ToList();
        var hasVoltage = signals.Exists(one => one.Unit == "mV");
        return [.. signals.Where(one => !hasVoltage || one.Unit is "mV" or null).Select(one => one.Index)];
    }
}
