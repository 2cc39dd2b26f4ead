using System.Globalization;
using Biosweep.Client.Output;
using Biosweep.Learning.Evaluation;
using Spectre.Console;

namespace Biosweep.Client.Results;

/// <summary>
/// A table of figures for the terminal. Text is never read as markup, and a number is never broken across lines.
/// </summary>
/// <param name="headers">The first column names the rows, and wraps if it must; the others hold figures.</param>
internal sealed class Sheet(params string[] headers)
{
    private const int Gap = 2;
    private const int LeastNameWidth = 24;

    private readonly List<string[]> _rows = [];

    /// <summary>A fraction in percent, or a dash for a ratio with nothing under it.</summary>
    public static string Percent(double? fraction) =>
        fraction is { } value ? string.Create(CultureInfo.InvariantCulture, $"{100 * value:0.0}%") : "-";

    public static string Percent(Interval? interval) =>
        interval is null ? "-" : $"{Percent(interval.Low).TrimEnd('%')}-{Percent(interval.High)}";

    public static string Area(double? area) => area?.ToString("0.000", CultureInfo.InvariantCulture) ?? "-";

    public static string Area(Interval? interval) => interval is null ? "-" : $"{Area(interval.Low)}-{Area(interval.High)}";

    public static string Whole(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Prints a paragraph. It wraps between words on a screen, and in a pipe stays one line, for grep.</summary>
    public static void Say(IAnsiConsole screen, string text, Decoration decoration = Decoration.None, bool apart = true)
    {
        if (apart)
        {
            screen.WriteLine();
        }

        if (screen.Profile.Capabilities.Interactive)
        {
            screen.Write(new Rows(new Text(Terminal.Plain(text), new(decoration: decoration))));
        }
        else
        {
            screen.Profile.Out.Writer.WriteLine(Terminal.Plain(text));
        }
    }

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, Terminal.Plain));

    /// <summary>Prints it, in several parts if the screen is too narrow for all the columns.</summary>
    public void Print(IAnsiConsole screen)
    {
        var titles = Array.ConvertAll(headers, Terminal.Plain);
        var widths = titles.Select((_, column) => _rows.Append(titles).Max(row => row[column].GetCellWidth())).ToArray();
        var room = screen.Profile.Width - Gap;
        widths[0] = Math.Min(widths[0], Math.Max(room - widths[1..].Sum() - Gap * (widths.Length - 1), LeastNameWidth));
        for (var next = 1; next < titles.Length;)
        {
            var (columns, used) = (new List<int> { 0 }, widths[0]);
            do
            {
                used += Gap + widths[next];
                columns.Add(next++);
            }
            while (next < titles.Length && used + Gap + widths[next] <= room);

            var grid = new Grid();
            foreach (var column in columns)
            {
                grid.AddColumn(new()
                {
                    Width = Math.Max(1, column == 0 ? widths[0] : Math.Min(widths[column], room - widths[0] - Gap)),
                    Alignment = column == 0 ? Justify.Left : Justify.Right,
                    Padding = new(Gap, 0, 0, 0),
                });
            }

            grid.AddRow([.. columns.Select(column => new Text(titles[column], new(decoration: Decoration.Bold)))]);
            _rows.ForEach(row => grid.AddRow([.. columns.Select(column => new Text(row[column]))]));
            screen.WriteLine();
            screen.Write(grid);
        }
    }
}
