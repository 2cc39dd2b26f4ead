namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>The synthetic signal in every device's specimens: leads I and II at 500 Hz, in counts of 2 µV.</summary>
internal static class TwoLeads
{
    public const int Length = 40;

    // The spike needs the longest code of every compression.
    public static long[] One { get; } = [.. Enumerable.Range(0, Length).Select(i => i == 20 ? 900 : (long)(9 * Math.Sin(i)))];

    public static long[] Two { get; } = [.. Enumerable.Range(0, Length).Select(i => (long)(70 * Math.Cos(i / 2.0)))];

    public static (string Name, long[] Counts)[] Named { get; } = [("I", One), ("II", Two)];

    public static long[] Interleaved { get; } = [.. One.Zip(Two, (one, two) => new[] { one, two }).SelectMany(frame => frame)];

    public static double[] Microvolts(IEnumerable<long> counts) => [.. counts.Select(count => 2.0 * count)];
}
