using System.Reflection;

namespace Biosweep.Tests.EndToEnd.Packaging;

/// <summary>Whatever is public has to keep working. The libraries' surface is held by their PublicAPI files.</summary>
public sealed class PublicSurfaceTests
{
    [Theory]
    [InlineData("Biosweep.Studies")]
    [InlineData("Biosweep.Application")]
    [InlineData("Biosweep.Reports")]
    [InlineData("Biosweep.Storage")]
    [InlineData("Biosweep.Grains.Interfaces")]
    [InlineData("Biosweep.Grains")]
    [InlineData("Biosweep.Silo")]
    [InlineData("biosweep")]
    public void Only_the_libraries_have_public_types(string assembly) =>
        Assert.DoesNotContain(Assembly.Load(assembly).ExportedTypes, type => type.Namespace?.Split('.')[0] != "OrleansCodeGen");
}
