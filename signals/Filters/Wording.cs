namespace Biosweep.Signals.Filters;

/// <summary>Pieces of the sentences that say what preparation left out.</summary>
internal static class Wording
{
    public static string Count(int count, string one, string? many = null) => $"{count} {(count == 1 ? one : many ?? one + "s")}";
}
