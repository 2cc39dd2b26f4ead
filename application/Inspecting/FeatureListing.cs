using Biosweep.Learning.Kernels;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Quality;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Inspecting;

/// <summary>One file's features, each channel by itself unless a set draws on them all.</summary>
internal sealed class FeatureListing(
    string path, Recording recording, FeatureRecipe recipe, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
{
    /// <summary>A table that is computed as it is written, and can be written once.</summary>
    /// <param name="path">The recording.</param>
    /// <param name="reading">What it cannot say for itself.</param>
    /// <param name="recipe">What to compute; with no channel, for all of them.</param>
    /// <param name="progress">Hears what was left out.</param>
    /// <param name="cancellation">Stops it between parts of the table.</param>
    /// <exception cref="InputException">The recipe is wrong, or no channel gives a row.</exception>
    public static FlatTable<FeatureLine> Of(
        string path, ReadOptions reading, FeatureRecipe recipe, IProgress<ProgressUpdate> progress,
        CancellationToken cancellation)
    {
        if (FeatureRules.Check(recipe with { Channels = [new() { Number = 1 }] }).ToList() is { Count: > 0 } faults)
        {
            throw new InputException([.. faults.Select(fault => new Problem("", fault))]);
        }

        var recording = RecordingFile.Read(path, reading);
        recording.Warnings.ToList().ForEach(progress.Warn);
        return new FeatureListing(path, recording, recipe, progress, cancellation).Tabulate();
    }

    private FlatTable<FeatureLine> Tabulate()
    {
        // The first usable channel is found now, so that a file with none is refused before anything is written.
        var (groups, unusable) = (new Queue<int[]>(Channels()), new List<Problem>());
        while (groups.TryDequeue(out var first))
        {
            if (TryOpen(first, unusable.Add) is { } extraction)
            {
                unusable.ForEach(LeaveOut);
                var others = groups.SelectMany(group => TryOpen(group, LeaveOut) is { } next ? Lines(group, next) : []);
                return Tabulate(Lines(first, extraction).Concat(others), Array.ConvertAll(first, Label));
            }
        }

        var oneReason = unusable.Count > 1 && unusable.TrueForAll(problem => problem.Message == unusable[0].Message);
        throw oneReason ? new InputException(path, unusable[0].Message) : new InputException(unusable);

        void LeaveOut(Problem problem) => progress.Warn($"{problem} The channel is left out.");
    }

    private Extraction? TryOpen(int[] group, Action<Problem> refuse)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            var extraction = Array.Exists(group, index => recording.Channels[index].Rate is null)
                ? throw new UnusableSignalException("It states no sampling rate; give one with --rate.")
                : FeatureExtractor.Open(
                    recording, recipe with { Channels = [.. group.Select(index => new ChannelChoice { Number = index + 1 })] });
            if (extraction.Outline.BeatsDetected)
            {
                progress.Note($"Channel {Label(group)}: with no beat annotations, the beats were "
                    + $"detected{(recipe.Beats is null ? "" : " and have no symbol")}.");
            }

            extraction.Outline.Warnings.ToList().ForEach(warning => progress.Warn($"Channel {Label(group)}: {warning}"));
            return extraction;
        }
        catch (UnusableSignalException reason)
        {
            refuse(new($"{path}, channel {Label(group)}", reason.Message));
            return null;
        }
    }

    private IEnumerable<FeatureLine> Lines(int[] group, Extraction extraction)
    {
        using var open = extraction;
        var label = Label(group);
        foreach (var part in open.Parts())
        {
            cancellation.ThrowIfCancellationRequested();
            for (var row = 0; row < part.Rows.Count; row++)
            {
                yield return new(label, part, row);
            }
        }
    }

    private FlatTable<FeatureLine> Tabulate(IEnumerable<FeatureLine> lines, string[] channels)
    {
        var (table, kind) = (new FlatTable<FeatureLine>(lines), RowDefinition.KindOf(recipe.Signal, recipe.Beats));
        table.Text("channel", line => line.Channel);
        if (kind == RowKind.Window)
        {
            table.Number("start_s", line => line.Origin.Seconds);
        }
        else if (kind == RowKind.Beat)
        {
            table.Number("sample", line => line.Origin.Sample);
            table.Text("symbol", line => line.Origin.Symbol);
        }

        foreach (var (set, name) in recipe.Sets.Index())
        {
            var columns = FeatureSets.Find(name)!.Columns(channels, recipe.Beats);
            foreach (var (i, column) in columns.Index())
            {
                table.Number(column.Name, line => line.Table.Blocks[set].Values.Span[(line.Row * columns.Count) + i]);
            }
        }

        return table;
    }

    private string Label(int[] group) => group is [var only] ? Label(only) : AllChannels.Word;

    /// <summary>The channel's name, with its number if another has the same, or its number alone.</summary>
    private string Label(int index) => recording.Channels[index].Name switch
    {
        null or "" => $"{index + 1}",
        var name when recording.Channels.Count(channel => channel.Name == name) > 1 => $"{name} ({index + 1})",
        var name => name,
    };

    private IEnumerable<int[]> Channels()
    {
        try
        {
            return recipe.Channels is [var choice]
                ? [[choice.IndexIn([.. recording.Channels.Select(channel => channel.Name)])]]
                : recipe.Sets.All(set => FeatureSets.Find(set)!.ChannelUse == ChannelUse.Each)
                ? Indexes.UpTo(recording.Channels.Count).Chunk(1)
                : [[.. Indexes.UpTo(recording.Channels.Count).Where(i =>
                    ChannelRoles.Of(recording.Channels[i]) == ChannelRole.Signal).DefaultIfEmpty()]];
        }
        catch (UnusableSignalException reason)
        {
            throw new InputException(path, reason.Message);
        }
    }
}

internal sealed record FeatureLine(string Channel, FeatureTable Table, int Row)
{
    public RowOrigin Origin => Table.Rows[Row];
}
