using Biosweep.Hub.Shell;

namespace Biosweep.Tests.Hub.Pages;

public sealed class PageMessageTests
{
    [Theory]
    [InlineData("Give one with --rate.", "Give one with the field “Rate”.")]
    [InlineData("Then `--rate` is needed.", "Then the field “Rate” is needed.")]
    [InlineData("Use --once --replace.", "Use the command's [--once --replace].")]
    [InlineData("Run `biosweep inspect --rate 5` on a--b.", "Run [biosweep inspect --rate 5] on a--b.")]
    [InlineData("A lone ` stays.", "A lone ` stays.")]
    public void A_flag_is_shown_as_the_pages_field_or_as_the_commands(string message, string shown) => Assert.Equal(
        shown,
        string.Concat(PageMessage.Parts(message, new Dictionary<string, string> { ["--rate"] = "Rate" })
            .Select(part => part.IsCode ? $"[{part.Text}]" : part.Text)));
}
