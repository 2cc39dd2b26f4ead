using Biosweep.Studies.Text;
using Spectre.Console;

namespace Biosweep.Client.Views;

/// <summary>
/// A table of figures for the terminal. Text is never read as markup, and a number is never broken across lines.
/// </summary>
/// <param name="headers">The first column names the rows, and wraps if it must; the others hold figures.</param>
internal sealed class TerminalTable(params string[] headers)
{
    private const int Gap = 2;
    private const int LeastNameWidth = 24;

    private readonly List<string[]> _rows = [];

    /// <summary>Prints a paragraph. It wraps between words on a screen, and in a pipe stays one line, for grep.</summary>
    public static void Say(IAnsiConsole screen, string text, Decoration decoration = Decoration.None, bool apart = true)
    {
        if (apart)
        {
            screen.WriteLine();
        }

        if (screen.Profile.Capabilities.Interactive)
        {
            screen.Write(new Rows(new Text(Spelling.Printable(text), new(decoration: decoration))));
        }
        else
        {
            screen.Profile.Out.Writer.WriteLine(Spelling.Printable(text));
        }
    }

    public void Add(params string[] cells) => _rows.Add(Array.ConvertAll(cells, Spelling.Printable));

    /// <summary>Prints it, in several parts if the screen is too narrow for all the columns.</summary>
    public void Print(IAnsiConsole screen)
    {
        var titles = Array.ConvertAll(headers, Spelling.Printable);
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
