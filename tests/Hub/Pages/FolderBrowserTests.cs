using Biosweep.Hub.Shell;
using Biosweep.Studies;

namespace Biosweep.Tests.Hub.Pages;

public sealed class FolderBrowserTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FolderBrowser _browser;

    public FolderBrowserTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege there.");
        _folder.Write("top/data/p10.csv", "1");
        _folder.Write("top/data/p2.csv", "1");
        _folder.Write("top/.hidden", "1");
        _folder.Write("top-other/secret.csv", "1");
        Directory.CreateSymbolicLink(_folder["top/out"], "../top-other");
        Directory.CreateSymbolicLink(_folder["top/in"], _folder["top/data"]);
        File.CreateSymbolicLink(_folder["top/through"], "out/secret.csv");
        File.CreateSymbolicLink(_folder["top/ring"], "ring");
        _browser = new(_folder["top"]);
    }

    [Theory]
    [InlineData(".."), InlineData("../top-other"), InlineData("data/../../top-other/secret.csv"), InlineData("/")]
    [InlineData("out"), InlineData("out/secret.csv"), InlineData("out/.."), InlineData("through"), InlineData("ring")]
    [InlineData("absent"), InlineData("da\0ta")]
    public void Nothing_outside_can_be_reached(string path) => Assert.Throws<InputException>(() => _browser.Resolve(path));

    [Fact]
    public void A_listing_has_only_what_lies_inside()
    {
        Assert.Equal(["data", "in"], _browser.List("").Entries.Select(entry => entry.Name));
        Assert.Equal(["data/p2.csv", "data/p10.csv"], _browser.List("in").Entries.Select(entry => entry.Path));
    }

    public void Dispose() => _folder.Dispose();
}
