using System.Globalization;
using System.Runtime.CompilerServices;

namespace Biosweep.Tests.Support;

/// <summary>Runs every test with a decimal comma, so that code which leans on the computer's culture fails.</summary>
internal static class ForeignCulture
{
    [ModuleInitializer]
    internal static void Apply()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        culture.NumberFormat.PercentDecimalSeparator = ",";
        CultureInfo.DefaultThreadCurrentCulture = culture;
    }
}
