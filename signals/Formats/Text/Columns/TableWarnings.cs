using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>Points out what a user should check in a table that could be read.</summary>
internal static class TableWarnings
{
    public static void Add(TextSource source, Header header, Table table, ColumnRole[] roles, Channel[] channels)
    {
        AddForHeader(source, header, channels);
        foreach (var (column, role) in table.Columns.Zip(roles))
        {
            if (column is { Kind: CellKind.Text, Heading.Meaning: Meaning.Signal or Meaning.Unnamed or Meaning.Unknown }
                && !Vocabulary.IsLabelName(column.Heading.Name) && !LabelEvents.AreIn(column, table.Rows))
            {
                source.Warn($"Column {column.Number} holds text, not numbers, so it is not a channel.");
            }
            else if (channels[0].Discontinuities.Count > 0 && !Vocabulary.IsLabelName(column.Heading.Name)
                && LabelEvents.AreIn(column, table.Rows))
            {
                source.Warn($"Words in column {column.Number} were read as labels. If they are channels, head it \"channel\".");
            }
            else if (column is { Kind: CellKind.Text, Heading.Meaning: Meaning.Time } && channels[0].Rate is null)
            {
                source.Warn($"The times in column {column.Number} are neither numbers nor hh:mm:ss, so they give no rate.");
            }
            else if (role == ColumnRole.Counter && StepCounts.Of(column.Values) is var steps && steps.Rises > steps.Steady)
            {
                source.Warn($"The counter in column {column.Number} skips {steps.Rises - steps.Steady:N0} times. "
                    + $"Samples may be lost.");
            }
        }

        if (channels.Max(channel => channel.Discontinuities.Count) is > 0 and var pauses)
        {
            source.Warn($"The recording is in {pauses + 1:N0} stretches, with a jump in time between each and the next.");
        }

        // Without times or a rate of its own, a slower channel would look like one that stopped early.
        var longest = channels.MaxBy(channel => channel.Samples.Length)!;
        foreach (var (i, channel) in channels.Index())
        {
            if (channel.Rate == longest.Rate && channel.Samples.Length < 0.75 * longest.Samples.Length)
            {
                source.Warn($"Channel {i + 1} has {channel.Samples.Length:N0} samples where another has "
                    + $"{longest.Samples.Length:N0}, but no rate of its own. Check that it was not sampled more slowly.");
            }
        }
    }

    private static void AddForHeader(TextSource source, Header header, Channel[] channels)
    {
        if (header.HeadingsMismatch)
        {
            source.Warn($"The headings do not match the number of columns, so they are not used.");
        }

        if (header.Rates.Count > 1 && channels.Any(channel => channel.Rate is null))
        {
            source.Warn($"The header states several rates, such as {header.Rates[0]:G6} and {header.Rates[1]:G6} Hz, "
                + $"so none is used.");
        }

        if (header.MainChannels < channels.Length)
        {
            source.Warn($"The channels after the first {header.MainChannels} are auxiliary inputs, such as an accelerometer.");
        }

        for (var i = 0; i < channels.Length && header.Saturation is { } level; i++)
        {
            if (ValueRange.Of(channels[i].Samples).All(value => Math.Abs(Math.Abs(value) - level) < 1))
            {
                source.Warn($"Channel {i + 1} stays at ±{level}: its input is saturated or not connected.");
            }
        }
    }
}
