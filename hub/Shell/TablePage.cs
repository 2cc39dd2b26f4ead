namespace Biosweep.Hub.Shell;

/// <summary>One page of a <see cref="Table{T}"/>, which the part <c>Table</c> shows.</summary>
internal abstract class TablePage
{
    public required string Name { get; init; }

    public required string Caption { get; init; }

    public required string Empty { get; init; }

    public required string Search { get; init; }

    /// <summary>What a new search keeps of the address.</summary>
    public required IReadOnlyList<(string Key, string? Value)> Kept { get; init; }

    public required IReadOnlyList<TableHeading> Headings { get; init; }

    public required IReadOnlyList<IReadOnlyList<TableCell>> Rows { get; init; }

    /// <summary>The number of the first row shown, of the rows that match the search, and of all.</summary>
    public required (int First, int Found, int All) Counts { get; init; }

    public required IReadOnlyList<Link> Pages { get; init; }
}

/// <summary>The same with the rows themselves, for a page that draws its own cells.</summary>
internal sealed class TablePage<T>(IReadOnlyList<T> shown, IReadOnlyList<T> found) : TablePage
{
    public IReadOnlyList<T> Shown => shown;

    /// <summary>All that match the search.</summary>
    public IReadOnlyList<T> Found => found;
}

internal sealed record TableHeading(string Title, string Href, bool IsNumber, string? Order);

/// <param name="Text">What is shown.</param>
/// <param name="Href">Where it leads.</param>
/// <param name="Style">Makes it a badge: <c>good</c>, <c>warn</c>, <c>bad</c>, <c>busy</c> or <c>plain</c>.</param>
internal sealed record TableCell(string Text, string? Href = null, string? Style = null);
