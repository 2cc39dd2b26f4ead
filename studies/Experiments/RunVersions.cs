using System.Runtime.InteropServices;

namespace Biosweep.Studies.Experiments;

/// <summary>What computed an experiment: the silo that planned it, and the methods that every silo had to share.</summary>
internal sealed record RunVersions(
    string Biosweep, string Dotnet, string Os, string Runtime, string Architecture, MethodVersions Methods)
{
    public static RunVersions OfThisProcess(Study study) => new(
        Product.Version,
        Environment.Version.ToString(),
        RuntimeInformation.OSDescription,
        RuntimeInformation.RuntimeIdentifier,
        RuntimeInformation.ProcessArchitecture.ToString(),
        MethodVersions.Current.For(study));
}
