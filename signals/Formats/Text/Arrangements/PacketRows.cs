using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>Rearranges a table in which each row is a time stamp and then successive samples of one channel.</summary>
internal static class PacketRows
{
    private const int FewestSamples = 5;
    private const int FewestRows = 16;

    /// <summary>Null if the rows are no packets.</summary>
    public static Table? Unroll(TextSource source, Table table)
    {
        if (table.Columns.Count <= FewestSamples || table.Rows < FewestRows)
        {
            return null;
        }

        int[] rows = [.. Enumerable.Range(0, FewestRows)];
        Column[] numbers = [.. table.Columns.Where(column => !column.Values.IsEmpty)];
        Column[] stamps = [.. numbers.TakeWhile(column => RisingColumns.Rises(column, rows)).Take(2)];
        var samples = numbers[stamps.Length..];
        if (samples.Length < FewestSamples || samples.DistinctBy(Stem).Count() > 1 || Stem(samples[0]) is not { } stem
            || ColumnWords.ChannelKey.IsMatch(stem))
        {
            return null;
        }

        // Noise does not join up, so for it only a heading such as sample_1 can tell.
        var steps = MeanSteps.Of(samples);
        var headed = stem.Equals("sample", StringComparison.OrdinalIgnoreCase) && steps.Across < 1.2 * steps.Down;
        if (!steps.RowsJoinUp && !(headed && stamps.Length > 0))
        {
            return null;
        }

        if (stamps.Length == 0)
        {
            throw source.File.Error($"Its values seem to run along each row and on into the next, so its {samples.Length} "
                + $"columns are no channels. Write one sample a line or, if they are channels, head them ch1, ch2 and so on.");
        }

        source.Warn($"Each row was read as a packet of {samples.Length} successive samples of one channel. "
            + $"If the columns are channels, head them ch1, ch2 and so on.");
        var times = stamps.Where(column => !RisingColumns.IsCounter(column) && !RisingColumns.IsRowNumber(column));
        return Join(source, table, RisingColumns.Find(times, rows), samples, Vocabulary.IsSignalName(stem) ? stem : null);
    }

    private static string? Stem(Column column) => column.Heading.Name is not { } name ? ""
        : ColumnWords.Numbered.Match(name) is { Success: true } match ? match.Groups["stem"].Value : null;

    private static Table Join(TextSource source, Table table, Column? time, Column[] samples, string? name)
    {
        source.File.CheckSize(1, (double)table.Rows * samples.Length, 0);
        var (times, values) = (Room(), Room());
        var (starts, count) = (new int[table.Rows], 0);
        for (var row = 0; row < table.Rows; row++)
        {
            // Empty cells at the end of a row make a shorter packet, and those within it are missing samples.
            var length = samples.Length;
            while (length > 0 && ColumnStore.IsEmpty(Cell(samples[length - 1], row)))
            {
                length--;
            }

            starts[row] = count;
            for (var i = 0; i < length; i++, count++)
            {
                (times[count], values[count]) = (Cell(time, row), Cell(samples[i], row));
            }
        }

        var heading = samples[0].Heading with { Name = name, Meaning = Meaning.Signal };
        var signal = samples[0] with { Values = values[..count], Heading = heading };
        time = time is null
            ? null
            : time with { Values = times[..count], Heading = time.Heading with { Meaning = Meaning.Time } };
        return new(
            time is null ? [signal] : [time, signal],
            count,
            [.. table.Blocks.Where(block => block.Row < table.Rows).Select(block => block with { Row = starts[block.Row] })],
            [.. table.Comments.Where(note => note.Row < table.Rows).Select(note => note with { Row = starts[note.Row] })]);

        ValueRange Room() => ValueRange.Allocate(source.File.Spill, table.Rows * samples.Length);

        static double Cell(Column? column, int row) => row < column?.Values.Length ? column.Values[row] : ColumnStore.Empty;
    }
}
