using System.IO.Hashing;
using System.Runtime.InteropServices;
using Biosweep.Learning;
using Biosweep.Signals.Features;
using Biosweep.Studies.Text;

namespace Biosweep.Studies.OwnFeatures;

/// <summary>
/// A researcher's table as an experiment stores it: the complete lines of its own recordings, in their order, with no name of a
/// file or a person.
/// </summary>
/// <param name="Name">Its name under <c>tables</c>.</param>
/// <param name="Key">What tells a recording's lines apart.</param>
/// <param name="Columns">The features, each after the table's name.</param>
/// <param name="Starts">Where the lines of each of the submission's recordings begin, and then where the last end.</param>
/// <param name="Numbers">Each line's number in the file.</param>
/// <param name="Places">Each line's value of the key, rising within a recording.</param>
/// <param name="Values">Finite, with a row for each line.</param>
internal sealed record OwnTable(
    string Name, RowKey Key, IReadOnlyList<string> Columns, int[] Starts, int[] Numbers, double[] Places, Matrix Values)
{
    /// <summary>Whether a set such as <c>own.slope</c> names this column.</summary>
    public static bool IsPick(string set, string column) => Spelling.Fold(set) == Spelling.Fold(column);

    /// <summary>The indexes of a set's columns: all of them, or the one that it picks.</summary>
    public int[] ColumnsOf(string set) =>
        [.. Enumerable.Range(0, Columns.Count).Where(i => set == Name || IsPick(set, Columns[i]))];

    public IEnumerable<int> LinesOf(int recording) =>
        Enumerable.Range(Starts[recording], Starts[recording + 1] - Starts[recording]);

    /// <summary>
    /// A hash of a recording's values, or null if they are so few or so round that others could have them by chance.
    /// </summary>
    public UInt128? FingerprintOf(int recording)
    {
        const int FewestFractions = 5;
        var own = Values.Values[(Starts[recording] * Values.Columns)..(Starts[recording + 1] * Values.Columns)].ToArray();
        return own.Where(value => !double.IsInteger(value)).Distinct().Skip(FewestFractions - 1).Any()
            ? XxHash128.HashToUInt128(MemoryMarshal.AsBytes(own.AsSpan()))
            : null;
    }

    /// <summary>The place of the row that a line is, where no signal says what the rows are.</summary>
    public RowOrigin OriginOf(int line) =>
        Key is RowKey.Sample or RowKey.Line ? new(double.NaN, (int)Places[line], null) : new(Places[line], 0, null);

    /// <summary>The line of a recording's row, or −1. Times may differ by <paramref name="tolerance"/>, in seconds.</summary>
    public int Find(int recording, RowOrigin row, double tolerance)
    {
        var own = Places.AsSpan(Starts[recording]..Starts[recording + 1]);
        var place = Key switch { RowKey.None => 0, RowKey.Seconds => row.Seconds, _ => row.Sample };
        var at = own.BinarySearch(place);
        if (at < 0)
        {
            at = ~at == own.Length || (~at > 0 && place - own[~at - 1] < own[~at] - place) ? ~at - 1 : ~at;
        }

        return at >= 0 && Math.Abs(own[at] - place) <= tolerance ? Starts[recording] + at : -1;
    }
}
