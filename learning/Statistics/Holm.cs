namespace Biosweep.Learning.Statistics;

/// <summary>
/// Holm's correction: among the tests whose corrected p is below a level, any false one is at most that likely.
/// </summary>
internal static class Holm
{
    public static double[] Correct(IReadOnlyList<double> p)
    {
        var (corrected, highest) = (new double[p.Count], 0.0);
        foreach (var (rank, test) in Enumerable.Range(0, p.Count).OrderBy(test => p[test]).Index())
        {
            corrected[test] = highest = Math.Clamp((p.Count - rank) * p[test], highest, 1);
        }

        return corrected;
    }
}
