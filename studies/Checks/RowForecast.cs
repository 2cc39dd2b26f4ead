using Biosweep.Studies.Datasets;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Checks;

/// <summary>
/// The rows that a study can have at the most, told from its manifests alone. What cannot work with these cannot work with the
/// real ones, so it is refused at once, beside the study's other problems.
/// </summary>
internal static class RowForecast
{
    private const double MostBeatsASecond = 5;

    // More rows than this from one recording change no verdict, and a site's word for its counts is not yet verified.
    private const int MostRows = 200_000;

    /// <summary>Each row's recording is an index into <paramref name="candidates"/>.</summary>
    public static SweepRow[] Of(Study study, List<ListedRecording> candidates)
    {
        var rows = new List<SweepRow>();
        var needed = study.Split.Within is { } within ? within.Train + within.Test : 0;
        for (var recording = 0; recording < candidates.Count; recording++)
        {
            var counts = new int[study.KnownClasses.Count];
            for (var index = 0; index < counts.Length; index++)
            {
                var most = Count(study, candidates[recording], index) ?? Math.Max(needed, 1);
                var count = Math.Min(most, study.BeatsPerClass ?? MostRows);
                counts[index] = (int)Math.Min(count, needed > 0 ? needed : MostRows);
            }

            for (var index = 0; index < counts.Length && counts.Min() >= needed; index++)
            {
                for (var row = 0; row < counts[index]; row++)
                {
                    rows.Add(new(recording, index, default));
                }
            }
        }

        return [.. rows];
    }

    /// <summary>Null where the file could not be read, and so may have been meant to give rows.</summary>
    private static double? Count(Study study, ListedRecording candidate, int index)
    {
        if (candidate.Entry.Label is { } label && study.ClassOf(label) != index)
        {
            return 0;
        }

        if (candidate.Entry.Content is not { } content)
        {
            return null;
        }

        if (study.Labels == LabelSource.BeatSymbols || (study.Rows.Kind == RowKind.Beat && content.Beats.Count > 0))
        {
            return content.Beats
                .Where(beats => candidate.Entry.Label is not null || study.ClassOf(beats.Symbol) == index)
                .Sum(beats => (double)beats.Count);
        }

        return candidate.Used is [{ Rate: { } rate } channel, ..] ? Math.Max(1, Windows(study, channel, rate)) : null;
    }

    private static double Windows(Study study, ChannelOutline channel, double rate)
    {
        var signal = study.Signal;
        var seconds = Math.Min(channel.Samples / rate - signal.Start, signal.Duration ?? double.MaxValue);
        return study.Rows.Kind == RowKind.Beat ? seconds * MostBeatsASecond
            : signal.Window is { } window ? Math.Floor((seconds - window + 1 / rate) / (signal.Step ?? window)) + 1
            : 1;
    }
}
