using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Shell;

/// <summary>The columns of a table that is searched, sorted and paged by its page's address.</summary>
/// <param name="name">Begins its keys in the address, so that a page can hold several.</param>
/// <param name="caption">What its rows are.</param>
internal sealed class Table<T>(string name, string caption)
{
    private readonly List<Column> _columns = [];

    public int PageSize { get; init; } = 25;

    /// <summary>What to say if it has no rows.</summary>
    public string Empty { get; init; } = "There are none.";

    /// <summary>A column that is searched, and that sorts p2 before p10.</summary>
    public Table<T> Text(string title, Func<T, string?> text, Func<T, string?>? href = null, Func<T, string?>? style = null) =>
        Add(new(title, row => new(text(row) ?? "", href?.Invoke(row), style?.Invoke(row)), text, Number: null));

    /// <summary>A column that sorts by a number, with missing ones last. By default it is shown whole.</summary>
    public Table<T> Number(string title, Func<T, double?> number, Func<T, string>? text = null, Func<T, string?>? href = null) =>
        Add(new(
            title,
            row => new(text?.Invoke(row) ?? number(row)?.ToString("N0", CultureInfo.InvariantCulture) ?? "", href?.Invoke(row)),
            Text: null,
            number));

    public Table<T> Time(string title, Func<T, DateTimeOffset?> time) =>
        Number(title, row => time(row)?.ToUnixTimeMilliseconds(), row => Formats.Time(time(row)));

    /// <summary>The part of the rows that the address asks for. Unless it names a column, they keep their order.</summary>
    public TablePage<T> Show(IReadOnlyList<T> rows, HttpRequest request)
    {
        var (searchKey, sortKey, pageKey) = ($"{name}-search", $"{name}-sort", $"{name}-page");
        var (search, sort) = (request.Query[searchKey].ToString(), request.Query[sortKey].ToString());
        var found = Search(rows, search.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var pages = Math.Max(1, (found.Count + PageSize - 1) / PageSize);
        var page = int.TryParse(request.Query[pageKey], CultureInfo.InvariantCulture, out var n) ? Math.Clamp(n, 1, pages) : 1;
        var isFalling = sort.StartsWith('-');
        var sorted = _columns.Find(column => column.Title == sort[(isFalling ? 1 : 0)..]);
        List<T> shown = [.. Sort(found, sorted, isFalling).Skip((page - 1) * PageSize).Take(PageSize)];
        return new(shown, found)
        {
            Name = name,
            Caption = caption,
            Empty = Empty,
            Search = search,
            Kept = [.. request.Kept(searchKey, pageKey)],
            Headings = [.. _columns.Select(HeadingOf)],
            Rows = [.. shown.Select(row => _columns.ConvertAll(column => column.Cell(row)))],
            Counts = (First: (page - 1) * PageSize + 1, found.Count, rows.Count),
            Pages = [.. new[] { ("First", 1), ("Previous", page - 1), ("Next", page + 1), ("Last", pages) }
                .Where(to => to.Item2 != page && to.Item2 >= 1 && to.Item2 <= pages)
                .Select(to => new Link(to.Item1, $"{request.With((pageKey, to.Item2))}#{name}"))],
        };

        TableHeading HeadingOf(Column column) => new(
            column.Title,
            request.With(
                (sortKey, (column == sorted ? !isFalling : column.Number is not null) ? $"-{column.Title}" : column.Title),
                (pageKey, null)) + $"#{name}",
            column.Number is not null,
            column != sorted ? null : isFalling ? "descending" : "ascending");
    }

    private static IEnumerable<T> Sort(IReadOnlyList<T> rows, Column? column, bool isFalling) => column switch
    {
        { Number: { } number } => rows.OrderBy(row =>
            number(row) is { } value && !double.IsNaN(value) ? isFalling ? -value : value : double.PositiveInfinity),
        { Text: { } text } when isFalling => rows.OrderByDescending(text, NaturalOrder.Instance),
        { Text: { } text } => rows.OrderBy(text, NaturalOrder.Instance),
        _ => rows,
    };

    private IReadOnlyList<T> Search(IReadOnlyList<T> rows, string[] words)
    {
        var texts = _columns.Select(column => column.Text).OfType<Func<T, string?>>().ToArray();
        return words.Aggregate(rows, (left, word) =>
            [.. left.Where(row =>
                Array.Exists(texts, text => text(row)?.Contains(word, StringComparison.OrdinalIgnoreCase) == true))]);
    }

    private Table<T> Add(Column column)
    {
        _columns.Add(column);
        return this;
    }

    private sealed record Column(string Title, Func<T, TableCell> Cell, Func<T, string?>? Text, Func<T, double?>? Number);
}
