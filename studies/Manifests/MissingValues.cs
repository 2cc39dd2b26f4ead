using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>What R, pandas, spreadsheets, databases and people write in a cell that has no value.</summary>
internal static class MissingValues
{
    private static readonly HashSet<string> Marks =
    [
        "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "(null)", "\\n", "(blank)", "undefined",
        "#n/a", "#na", "#nv", "#n/d", "#н/д", "#value!", "#ref!", "#name?", "#div/0!", "#num!", "#null!",
    ];

    // Each of these is also a class in some studies. Python prints its None with a capital.
    private static readonly HashSet<string> Doubtful = ["None", "missing", "Missing", "?", "??", "-", "--", "–", "—", "."];

    public static bool IsCertain(string cell) => Marks.Contains(Spelling.Fold(cell));

    public static bool IsPossible(string cell) => IsCertain(cell) || Doubtful.Contains(cell);
}
