using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Columns;

/// <summary>Makes channels of a table's signal columns, each with its own heading, times and length.</summary>
internal sealed class RecordingBuilder
{
    private readonly TextSource _source;
    private readonly Header _header;
    private readonly Table _table;
    private readonly double? _givenRate;
    private readonly double? _axisRate;
    private readonly ColumnRole[] _roles;
    private readonly TimeColumn?[] _timeColumns;
    private readonly Dictionary<(TimeColumn?, double), List<Discontinuity>> _pauses = [];

    // The first channel's pauses and rate before its empty rows are dropped, which place the labels.
    private (List<Discontinuity> Pauses, double? Rate)? _rowTimes;

    private RecordingBuilder(TextSource source, Header header, Table table, double? givenRate)
    {
        // If the header lists a channel for every column, none is time, unless the first steps at the stated rate.
        Column[] filled = [.. table.Columns.Where(column => column.Kind != CellKind.Empty)];
        if (header.Channels.Count == filled.Length && filled.All(column => column.Heading.Meaning == Meaning.Unnamed)
            && !(header.Rates is [var rate] && filled.Length > 1 && rate > 1
                && TimeAxis.Fit(filled[0].Values, [])?.Step * rate is > 0.999 and < 1.001))
        {
            table = table with { Columns = [.. filled.Zip(header.Channels, Described)] };
            header = header with { Channels = [] };
        }

        (_source, _header, _table, _givenRate) = (source, header, table, givenRate);
        _roles = ColumnRoles.Assign(source, table);
        _axisRate = table.Columns.Where((_, i) => _roles[i] != ColumnRole.Signal).Max(column => column.Heading.MentionedRate);
        int[] blocks = [.. table.Blocks.Select(block => block.Row)];
        var several = _roles.Count(role => role == ColumnRole.Time) > 1;
        _timeColumns =
        [
            .. table.Columns.Select((column, i) => _roles[i] == ColumnRole.Time ? new TimeColumn(column, blocks, several) : null),
        ];

        static Column Described(Column column, Heading listed) => column with
        {
            Heading = column.Heading.Or(listed.Meaning is Meaning.Unknown ? listed with { Meaning = Meaning.Signal } : listed),
        };
    }

    public static Recording Build(TextSource source, Header header, Table table, ReadOptions options) =>
        new RecordingBuilder(source, header, table, options.Rate).Build();

    private Recording Build()
    {
        int[] signals = [.. Enumerable.Range(0, _roles.Length).Where(i => _roles[i] == ColumnRole.Signal)];
        if (!signals.Any(column => _table.Columns[column].Values.Length > 1))
        {
            throw _source.File.Error("It has no column of samples: only times, counters, text or a single row.");
        }

        var listed = ListedHeadings(signals);
        Channel[] channels = [.. signals.Select((column, i) => ChannelOf(column, listed.ElementAtOrDefault(i) ?? Heading.None))];
        TableWarnings.Add(_source, _header, _table, _roles, channels);
        var (pauses, rate) = (channels[0].Discontinuities.ToList(), channels[0].Rate ?? _givenRate);
        return new(channels)
        {
            Annotations = _table.Comments.Count == 0 || rate is null ? null : [.. _table.Comments.Select(Timed)],
            Events = _rowTimes is (var rowPauses, { } rowRate) ? LabelEvents.Of(_table, rowPauses, rowRate) : [],
            Warnings = _source.Warnings,
        };

        Annotation Timed(Comment comment) => new(Timeline.SecondsAt(comment.Row, pauses, rate!.Value), comment.Text, false);
    }

    // The header's list is of the signals, or of all the columns but those of time. Any other length would shift the names.
    private IReadOnlyList<Heading> ListedHeadings(int[] signals)
    {
        var listed = _header.Channels;
        int[] untimed = [.. Enumerable.Range(0, _roles.Length).Where(i => _roles[i] is ColumnRole.Signal or ColumnRole.None)];
        if (listed.Count == 0 || listed.Count == signals.Length)
        {
            return listed;
        }

        if (listed.Count == _roles.Length || listed.Count == untimed.Length)
        {
            return [.. signals.Select(i => listed[listed.Count == untimed.Length ? Array.IndexOf(untimed, i) : i])];
        }

        _source.Warn($"The header lists {listed.Count} channels, but the table has {signals.Length}, so the list is not used.");
        return [];
    }

    private Channel ChannelOf(int index, Heading listed)
    {
        var (column, time) = (_table.Columns[index], TimeColumnOf(index));
        var heading = column.Heading.Or(listed);
        var values = time is { IsPadded: true } ? column.Values[..Math.Min(time.Length, column.Values.Length)] : column.Values;
        var (first, stride) = Spacing(values);
        var rate = RowRate(heading, time, stride);
        var pauses = PausesOf(time, rate ?? _givenRate ?? 1);
        _rowTimes ??= (pauses, rate ?? _givenRate);
        if (stride > 1)
        {
            _source.Warn($"Column {column.Number} has a value in one row of {stride}, so it was read at that share of the rate.");
            values = Every(values[first..], stride);
            rate = (rate ?? _givenRate) / stride;
        }

        // One NaN for all that is missing, so that equal recordings have equal bytes.
        values.Replace(ColumnStore.EmptyBits, double.NaN);
        return new(heading.Name, heading.Unit ?? _header.Unit, rate, values.ToSamples())
        {
            Discontinuities = pauses.Count == 0 ? [] :
            [
                .. pauses.Select(pause => pause with { Sample = (pause.Sample - first + stride - 1) / stride })
                    .Where(pause => pause.Sample > 0 && pause.Sample < values.Length).DistinctBy(pause => pause.Sample),
            ],
        };
    }

    private double? RowRate(Heading heading, TimeColumn? time, int stride)
    {
        var stated = heading.Rate * stride ?? (_header.Rates is [var only] ? only : null);
        var mentioned = heading.MentionedRate * stride ?? _axisRate;
        var rate = time is null ? stated : time.RateFor(_source, stated, _givenRate, hasOther: mentioned is not null);
        if (rate is null && _givenRate is null && mentioned is not null)
        {
            _source.Warn($"The rate of {mentioned:G6} Hz comes from a column's heading. If that is wrong, give the rate.");
            return mentioned;
        }

        return rate;
    }

    // A channel uses the time columns just before its group of signals, or else any after it. A regular one is preferred.
    private TimeColumn? TimeColumnOf(int column)
    {
        var end = Array.LastIndexOf(_roles, ColumnRole.Time, column) + 1;
        var near = end > 0 ? _timeColumns[(Array.LastIndexOf(_roles, ColumnRole.Signal, end - 1) + 1)..end] : _timeColumns;
        return Array.Find(near, time => time?.Axis is not null) ?? Array.Find(near, time => time is not null);
    }

    private List<Discontinuity> PausesOf(TimeColumn? time, double rate)
    {
        if (!_pauses.TryGetValue((time, rate), out var pauses))
        {
            _pauses[(time, rate)] = pauses = Timeline.Pauses(_header, _table.Blocks, time, rate);
        }

        return pauses;
    }

    private ValueRange Every(ValueRange values, int stride)
    {
        var kept = ValueRange.Allocate(_source.File.Spill, ((values.Length - 1) / stride) + 1);
        for (var i = 0; i < kept.Length; i++)
        {
            kept[i] = values[i * stride];
        }

        return kept;
    }

    // A slower channel among faster ones has a value in every so many rows, and empty cells between.
    private static (int First, int Stride) Spacing(ValueRange values)
    {
        const int FewestValues = 8;
        var first = values.IndexOf(value => !ColumnStore.IsEmpty(value));
        var stride = values[(first + 1)..].IndexOf(value => !ColumnStore.IsEmpty(value)) + 1;
        var even = stride > 1 && first < stride && values.Length / stride >= FewestValues;
        for (var i = first; even && i < values.Length; i++)
        {
            even = ColumnStore.IsEmpty(values[i]) != ((i - first) % stride == 0);
        }

        return even ? (first, stride) : (0, 1);
    }
}
