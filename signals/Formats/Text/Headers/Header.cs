using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>What the lines above a table say about its samples. Nothing else of them is kept.</summary>
internal sealed record Header
{
    /// <summary>A heading for each of the table's columns, or none.</summary>
    public IReadOnlyList<Heading> Columns { get; init; } = [];

    /// <summary>The channels as the header lists them. The table may have columns of time besides.</summary>
    public IReadOnlyList<Heading> Channels { get; init; } = [];

    /// <summary>The different rates that it states for the whole table.</summary>
    public IReadOnlyList<double> Rates { get; init; } = [];

    /// <summary>The unit that it states for the whole table.</summary>
    public string? Unit { get; init; }

    /// <summary>When the rows below it start, in seconds on a clock that the file's other headers share.</summary>
    public double? Start { get; init; }

    /// <summary>Whether it is repeated only where recording was stopped and started again.</summary>
    public bool MarksPause { get; init; }

    /// <summary>Whether a row of sample counts follows it.</summary>
    public bool HasCountRow { get; init; }

    /// <summary>Whether it has a row of headings that does not fit the columns.</summary>
    public bool HeadingsMismatch { get; init; }

    /// <summary>The size of the value that a saturated input gives, where the device is known.</summary>
    public double? Saturation { get; init; }

    /// <summary>How many channels come before the auxiliary ones, where they have no names to tell them by.</summary>
    public int? MainChannels { get; init; }

    public IEnumerable<string> Names => Columns.Concat(Channels).Select(heading => heading.Name).OfType<string>();

    public static Header Read(IReadOnlyList<string> text, TableShape shape)
    {
        string[] lines =
        [
            .. text.Where(line => !line.AsSpan().Trim(" \t;|,\"").IsEmpty && Cells.DeclaredSeparator(line) is null)
                .Select(line => line.Replace('\u00A0', ' ').TrimStart(' ')),
        ];
        var (columns, mismatch) = HeadingRows.Read(lines, shape);
        var header = HeaderFields.Read(lines, shape.Dialect) with { Columns = columns, HeadingsMismatch = mismatch };
        return DeviceHeaders.Amend(header, lines, shape);
    }

    /// <summary>Whether a later header leaves every unit and rate as it was.</summary>
    public bool HasSettingsOf(Header later) => later.Rates.All(Rates.Contains) && (later.Unit ?? Unit) == Unit
        && Columns.Zip(later.Columns).Concat(Channels.Zip(later.Channels)).All(pair => pair.Second.Or(pair.First) == pair.First);
}
