using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>What a manifest's column holds: numbers or categories, and blanks.</summary>
internal sealed class ColumnValues
{
    /// <summary>A column with more categories names things, and does not group them.</summary>
    public const int MostCategories = 50;

    private readonly Dictionary<string, double> _numbers = [];
    private readonly Dictionary<string, string> _categories = [];

    public ColumnValues(string column, IEnumerable<string> cells)
    {
        var filled = cells.CountBy(cell => cell).Where(cell => !CellNumbers.IsBlank(cell.Key)).ToList();
        var numbers = new CellNumbers(filled.Select(cell => cell.Key));
        IsNumeric = column is not (Column.Subject or Column.Site or Column.Label)
            && 2 * filled.Sum(cell => numbers.Parse(cell.Key) is null ? 0 : cell.Value) > filled.Sum(cell => cell.Value);

        // Sites spell a category differently, and the commonest spelling stands for all.
        var usual = new Dictionary<string, string>();
        foreach (var (cell, _) in filled.OrderByDescending(cell => cell.Value).ThenBy(cell => cell.Key, StringComparer.Ordinal))
        {
            if (IsNumeric && numbers.Parse(cell) is { } number)
            {
                _numbers[cell] = number;
            }
            else if (!IsNumeric || !MissingValues.IsPossible(cell))
            {
                _categories[cell] = usual.TryAdd(Spelling.Fold(cell), cell) ? cell : usual[Spelling.Fold(cell)];
            }
        }

        DistinctNumbers = _numbers.Values.Distinct().Count();
        Categories = [.. usual.Values.Order(StringComparer.Ordinal)];
    }

    /// <summary>Whether most of its values are numbers. Subjects, sites and labels are names, even if they are digits.</summary>
    public bool IsNumeric { get; }

    /// <summary>In sorted order. Of a numeric column, the values that are no numbers, such as <c>90+</c>.</summary>
    public List<string> Categories { get; }

    public int DistinctNumbers { get; }

    public bool IsEmpty => _numbers.Count + _categories.Count == 0;

    public bool IsBlank(string cell) => !_numbers.ContainsKey(cell) && !_categories.ContainsKey(cell);

    public double? NumberOf(string cell) => _numbers.TryGetValue(cell, out var number) ? number : null;

    public string? CategoryOf(string cell) => _categories.GetValueOrDefault(cell);
}
