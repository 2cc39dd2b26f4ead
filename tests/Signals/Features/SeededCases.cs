using CsCheck;

namespace Biosweep.Tests.Signals.Features;

internal static class SeededCases
{
    /// <summary>Tries the same cases on every run. CsCheck's own <c>Sample</c> seeds only its first.</summary>
    public static void Try<T>(this Gen<T> cases, int count, Action<T> test)
    {
        var random = new PCG(1, 1);
        for (var i = 0; i < count; i++)
        {
            test(cases.Generate(random, null, out _));
        }
    }
}
