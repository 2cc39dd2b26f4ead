using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>Rearranges a table that has a row for each time and channel, so that each channel has columns of its own.</summary>
internal static class LongTable
{
    /// <summary>Null if the table is not long.</summary>
    public static Table? Widen(TextSource source, Table table)
    {
        if (ChannelKey.Find(table) is not { } key)
        {
            WarnOfMissingKey(source, table);
            return null;
        }

        if (Array.Find(key.Channels, channel => channel.Rows.Length == 1).Rows is [var stray])
        {
            throw source.File.Error($"In column {key.Column.Number}, row {stray + 1:N0} of the table names a channel that no "
                + $"other row has. Correct its spelling, or delete the row.");
        }

        var firstRows = key.Channels[0].Rows;
        Column[] others = [.. table.Columns.Where(column => column.Number != key.Column.Number)];
        var first = new Table([.. others.Select(column => Select(source, column, firstRows))], firstRows.Length, [], []);
        if (key.Column.Labels is [{ Start: > 0 }, ..] || key.Channels.Any(channel => channel.Name == "")
            || ChannelKey.Find(first) is not null)
        {
            throw source.File.Error($"It has a row for each time and channel, but column {key.Column.Number} alone does not "
                + $"name the channel of every row. Save it with a column for each channel.");
        }

        var labels = first.Columns.Where(column => Vocabulary.IsLabelName(column.Heading.Name));
        Column[] values = [.. others.Where(column => HoldsSamples(column, key))];
        source.File.CheckSize((long)values.Length * key.Channels.Length, 0, 0);
        var units = Array.Find(others, column => column.Labels.Length > 0
            && (ColumnWords.Unit.IsMatch(column.Heading.Name ?? "") || column.Labels.All(run => UnitNames.IsUnit(run.Label))));
        Column[] columns =
        [
            .. key.Channels.SelectMany(channel => ColumnsOf(source, key, channel.Name, channel.Rows, values, units))
                .Concat(labels),
        ];
        WarnOfOffsets(source, key);
        return new(
            columns,
            key.Channels.Max(channel => channel.Rows.Length),
            [.. table.Blocks.Select(block => block with { Row = Place(block.Row) }).Where(block => block.Row < firstRows.Length)],
            [.. table.Comments.Select(comment => comment with { Row = Math.Max(0, Place(comment.Row + 1) - 1) })]);

        int Place(int row) => Array.BinarySearch(firstRows, row) is var found && found < 0 ? ~found : found;
    }

    private static bool HoldsSamples(Column column, ChannelKey key) =>
        column is { Kind: CellKind.Number, Values.IsEmpty: false } && column.Number != key.Time?.Number
        && !Vocabulary.IsLabelName(column.Heading.Name) && !Vocabulary.IsCaseAttribute(column.Heading.Name)
        && (column.Heading.Meaning == Meaning.Signal || !RisingColumns.Rises(column, key.Channels[0].Rows));

    private static IEnumerable<Column> ColumnsOf(
        TextSource source, ChannelKey key, string name, int[] rows, Column[] values, Column? units)
    {
        if (key.Time is { } time)
        {
            var meaning = RisingColumns.IsCounter(time) ? Meaning.Counter : Meaning.Time;
            yield return Select(source, time, rows) with { Heading = time.Heading with { Meaning = meaning } };
        }

        var named = HeadingText.Read(key.Column.Kind == CellKind.Text ? name : $"{key.Column.Heading.Name} {name}");
        var stated = units is null ? [] : Select(source, units, rows).Labels;
        var unit = stated.Length <= 1 ? UnitNames.Read(stated.FirstOrDefault().Label ?? "") : throw source.File.Error(
            $"The unit in column {units!.Number} changes within a channel. Convert each channel to one unit.");
        foreach (var column in values)
        {
            var own = new Heading(values.Length > 1 ? $"{named.Name} {column.Heading.Name}".Trim() : named.Name, unit);
            var heading = own.Or(named).Or(column.Heading) with { Meaning = Meaning.Signal };
            yield return Select(source, column, rows) with { Heading = heading };
        }
    }

    private static Column Select(TextSource source, Column column, int[] rows)
    {
        var all = column.Values;
        var values = ValueRange.Allocate(source.File.Spill, all.IsEmpty ? 0 : rows.Length);
        var filled = 0;
        for (var i = 0; i < values.Length && rows[i] < all.Length; i++)
        {
            values[i] = all[rows[i]];
            filled = ColumnStore.IsEmpty(values[i]) ? filled : i + 1;
        }

        List<LabelRun> labels = [];
        for (var (i, run) = (0, 0); i < rows.Length && run < column.Labels.Length;)
        {
            var (start, end, label) = column.Labels[run];
            if (rows[i] >= end)
            {
                run++;
            }
            else if (rows[i++] >= start && labels.Count > 0 && labels[^1].Label == label)
            {
                labels[^1] = labels[^1] with { End = i };
            }
            else if (rows[i - 1] >= start)
            {
                labels.Add(new(i - 1, i, label));
            }
        }

        return column with { Values = values[..filled], Labels = [.. labels] };
    }

    // Repeated times may only be rounded, unless the values also take turns.
    private static void WarnOfMissingKey(TextSource source, Table table)
    {
        const int FewestRows = 64, MostChannels = 16;
        Column[] filled = [.. table.Columns.Where(column => !column.Values.IsEmpty)];
        if (filled is [{ Heading.Meaning: Meaning.Time } time, var values]
            && time.Values.IndexOfAnyExcept(time.Values[0]) is > 1 and <= MostChannels and var turn
            && table.Rows >= FewestRows && ChannelKey.Interleaves(values, turn))
        {
            source.Warn($"Its times come {turn} at a time, and its values seem to take turns. If they are of {turn} channels, "
                + $"add a column that names the channel of each row.");
        }
    }

    // A recording has one start for all its channels.
    private static void WarnOfOffsets(TextSource source, ChannelKey key)
    {
        if (key.Time is not { } time || key.Channels.Any(channel => channel.Rows[^1] >= time.Values.Length))
        {
            return;
        }

        double[] starts = [.. key.Channels.Select(channel => time.Values[channel.Rows[0]])];
        var step = key.Channels.Select(channel => channel.Rows)
            .Max(rows => (time.Values[rows[^1]] - time.Values[rows[0]]) / Math.Max(1, rows.Length - 1));
        if (starts.Max() - starts.Min() > 0.99 * step)
        {
            source.Warn($"The channels start at different times in column {time.Number}, but are read as starting together.");
        }
    }
}
