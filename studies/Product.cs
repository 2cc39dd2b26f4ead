using System.Reflection;

namespace Biosweep.Studies;

internal static class Product
{
    /// <summary>The command's. Only its own assembly names the commit, so that a commit does not recompile the others.</summary>
    public static string Version { get; } =
        Assembly.GetEntryAssembly()?.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
            ?? "unknown";
}
