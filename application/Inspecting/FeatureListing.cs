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
internal static class FeatureListing
{
    /// <param name="path">The recording.</param>
    /// <param name="reading">What it cannot say for itself.</param>
    /// <param name="recipe">What to compute; with no channel, for all of them.</param>
    /// <param name="progress">Hears what was left out.</param>
    /// <param name="cancellation">Stops it between channels.</param>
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
        var (lines, unusable) = (new List<FeatureLine>(), new List<Problem>());
        string[] names = [];
        foreach (var indexes in Channels(recipe, recording, path))
        {
            cancellation.ThrowIfCancellationRequested();
            var label = indexes is [var only] ? Label(recording, only) : AllChannels.Word;
            try
            {
                var table = Array.Exists(indexes, index => recording.Channels[index].Rate is null)
                    ? throw new UnusableSignalException("It states no sampling rate; give one with --rate.")
                    : FeatureExtractor.Extract(recording,
                        recipe with { Channels = [.. indexes.Select(index => new ChannelChoice { Number = index + 1 })] });
                names = [.. indexes.Select(index => Label(recording, index))];
                lines.AddRange(Enumerable.Range(0, table.Rows.Count).Select(row => new FeatureLine(label, table, row)));
                if (table.BeatsDetected)
                {
                    progress.Note(
                        $"Channel {label}: with no beat annotations, the beats were "
                            + $"detected{(recipe.Beats is null ? "" : " and have no symbol")}.");
                }

                table.Warnings.ToList().ForEach(warning => progress.Warn($"Channel {label}: {warning}"));
            }
            catch (UnusableSignalException reason)
            {
                unusable.Add(new($"{path}, channel {label}", reason.Message));
            }
        }

        if (lines.Count == 0)
        {
            var oneReason = unusable.Count > 1 && unusable.TrueForAll(problem => problem.Message == unusable[0].Message);
            throw oneReason ? new InputException(path, unusable[0].Message) : new InputException(unusable);
        }

        unusable.ForEach(problem => progress.Warn($"{problem} The channel is left out."));
        return Tabulate(lines, recipe, names);
    }

    private static FlatTable<FeatureLine> Tabulate(List<FeatureLine> lines, FeatureRecipe recipe, string[] channels)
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

    /// <summary>The channel's name, with its number if another has the same, or its number alone.</summary>
    private static string Label(Recording recording, int index) => recording.Channels[index].Name switch
    {
        null or "" => $"{index + 1}",
        var name when recording.Channels.Count(channel => channel.Name == name) > 1 => $"{name} ({index + 1})",
        var name => name,
    };

    private static IEnumerable<int[]> Channels(FeatureRecipe recipe, Recording recording, string path)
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
