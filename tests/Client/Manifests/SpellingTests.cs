using System.Text;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Tests.Client.Manifests;

public sealed class SpellingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string, string> Same => new()
    {
        { "1", "1.0" },
        { "12,0", "12.00" },
        { "t\u00E9moin", "te\u0301moin" },
        { "Vi\u1EC7t", "VIE\u0323\u0302T" },
        { "\u0419-1", "\u0438\u0306-1" },
        { "\uD55C", "\u1112\u1161\u11AB" },
        { "\u304C", "\u304B\u3099" },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Same))]
    public void What_is_certainly_one_code_is_merged_and_said(string one, string other)
    {
        var manifest = Read(one, other);

        Assert.Equal([one, one], manifest.Rows.Select(row => row.Subject));
        Assert.Contains($"'{other}' (line 3) as '{one}'", Assert.Single(manifest.Notices).Message);
    }

    [Theory]
    [MemberData(nameof(Same))]
    public void A_withdrawal_holds_for_either_spelling(string one, string other)
    {
        Assert.True(Withdrawn(one).HasWithdrawn(other) && Withdrawn(other).HasWithdrawn(one));
        Assert.False(Withdrawn(one).HasWithdrawn(other + "1"));

        static DatasetHistory Withdrawn(string code) =>
            new("site-a", "arms", [new BlobEntry(Keys.WithdrawnSubject("site-a", "arms", code), 0, default)]);
    }

    [Theory]
    [InlineData("P01", "P-01", "'P01' and 'P-01'")]
    [InlineData("P01", "p_001", "'P01' and 'p_001'")]
    [InlineData("007", "7.0", "'007' and '7.0'")]
    [InlineData("1.1", "1.10", "'1.1' and '1.10'")]
    [InlineData("Jos\u00E9", "Jose", "and 'Jose'")]
    [InlineData("P01", "\uFF30\uFF10\uFF11", "'P01' and")]
    [InlineData("P01", "\u042001", "(with a Cyrillic \u0420)")]
    [InlineData("H2", "\u03972", "(with a Greek \u0397)")]
    [InlineData("P01", "#N/A", "missing value: '#N/A' (line 3)")]
    public void What_may_be_one_code_stays_two_with_a_warning(string one, string other, string said)
    {
        var manifest = Read(one, other);

        Assert.Equal([one, other], manifest.Rows.Select(row => row.Subject));
        Assert.Equal("spelling", Assert.Single(manifest.Notices).Kind);
        Assert.Contains(said, manifest.Notices[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("P1", "P10")]
    [InlineData("P101", "P11")]
    [InlineData("1-12", "11-2")]
    [InlineData("1-01", "101")]
    [InlineData("1.5", "1.05")]
    [InlineData("1", "-1")]
    [InlineData("A", "A-")]
    [InlineData("N01", "A01")]
    public void Different_codes_pass_in_silence(string one, string other) => Assert.Empty(Read(one, other).Notices);

    [Fact]
    public void A_code_with_one_spelling_is_kept_as_it_is() =>
        Assert.Equal(["Zu\u0308rich", "2.0"], Read("Zu\u0308rich", "2.0").Rows.Select(row => row.Subject));

    [Fact]
    public void The_order_of_two_marks_does_not_matter() => Assert.Equal("\u1EC7", Accents.Compose("\u00EA\u0323"));

    [Fact]
    public void Letters_compose_and_decompose_as_Unicode_says()
    {
        Assert.SkipUnless("e\u0301".Normalize().Length == 1, "The runtime has no ICU to compare with.");
        (int From, int To)[] scripts =
            [(0xC0, 0x24F), (0x386, 0x386), (0x388, 0x4FF), (0x1E00, 0x1EFF), (0x3041, 0x30FF), (0xAC00, 0xB000)];
        foreach (var c in scripts.SelectMany(script =>
            Enumerable.Range(script.From, script.To - script.From + 1)).Select(c => (char)c))
        {
            var parts = char.IsLetter(c) ? $"{c}".Normalize(NormalizationForm.FormD) : $"{c}";

            Assert.Equal((parts, $"{c}"), (Accents.Decompose($"{c}"), Accents.Compose(parts)));
        }
    }

    private Manifest Read(string one, string other) =>
        ManifestReader.Read(_folder.Write("m.csv", $"file;subject\na;{one}\nb;{other}"), [])!;
}
