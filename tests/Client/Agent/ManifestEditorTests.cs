using Biosweep.Application.Contributing;
using Biosweep.Studies;

namespace Biosweep.Tests.Client.Agent;

public sealed class ManifestEditorTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void Saving_keeps_the_cells_that_were_not_edited_and_a_copy_of_what_is_no_cell()
    {
        const string Original = "# Ward 3\nFile;Subject;offset;note\na.hea;p1;-1,50;\"+ve; Müller\"\nb.hea;p2\n";
        var editor = new ManifestEditor(_folder.Write("recordings.csv", Original));

        editor.Change(editor.Read().Version, [new(1, Column.Label, "x"), new(1, Column.Label, " -1 ")], []);

        Assert.Equal(
            ["File,Subject,offset,note,label", "a.hea,p1,\"-1,50\",\"+ve; Müller\",", "b.hea,p2,,,-1"],
            File.ReadAllLines(_folder["recordings.csv"]));
        Assert.Equal(Original, File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path, "*.bak"))));
    }

    [Theory]
    [InlineData(0, Column.Label, "=1+1", "for a formula")]
    [InlineData(0, Column.Rate, "1,000", "ambiguous")]
    [InlineData(0, Column.File, "../other.hea", "cannot be set")]
    [InlineData(1, Column.Label, "x", "has changed")]
    public void A_wrong_change_saves_nothing(int row, string column, string value, string fault)
    {
        var editor = new ManifestEditor(_folder.Write("recordings.csv", "file,subject\na.hea,p1\n"));
        var version = editor.Read().Version;

        var refusal = Assert.Throws<InputException>(() =>
            editor.Change(version, [new(0, Column.Subject, "p2"), new(row, column, value)], []));

        Assert.Contains(fault, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(version, editor.Read().Version);
    }

    [Fact]
    public void A_change_to_a_manifest_that_someone_else_has_saved_is_refused()
    {
        var editor = new ManifestEditor(_folder.Write("recordings.csv", "file,subject\na.hea,p1\n"));
        var version = editor.Read().Version;
        _folder.Write("recordings.csv", "file,subject\nb.hea,p2\na.hea,p1\n");

        Assert.Throws<InputException>(() => editor.Change(version, [new(0, Column.Subject, "p3")], []));
    }

    public void Dispose() => _folder.Dispose();
}
