using Biosweep.Application.Demo;
using Biosweep.Application.Editing;
using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.Hub.Pages;

public sealed class StudyFormTests
{
    private const string Study = """
        # top
        name: first   # of mine
        mystery: [1, 2]
        signal:
          band: [10, 500]   # Hz
          notch:
        features:
          - classic   # usual
          # - sodp
          - hudgins+ar
        split: { by: subject, folds: 5 }
        models:
          - lda
          - knn: { k: [1, 3] }   # few
        """;

    [Theory]
    [InlineData("name", "a: b, \"c\" # d", "name: first   #", "name: \"a: b, \\u0022c\\u0022 # d\"   #")]
    [InlineData("signal.band", "20, 450", "[10, 500]", "[20, 450]")]
    [InlineData("signal.band", "", "  band: [10, 500]   # Hz", "  # Hz")]
    [InlineData("signal.notch", "50", "notch:", "notch: 50")]
    [InlineData("signal.window", "0.1, 0.2", "notch:", "notch:\n  window: [0.1, 0.2]")]
    [InlineData("signal.window", "[oops", "notch:", "notch:\n  window: \"[oops\"")]
    [InlineData("split.folds", "", ", folds: 5", "")]
    [InlineData("features", "hudgins+ar\tsodp", "  - classic   # usual\n  # - sodp\n  - hudgins+ar",
        "  # usual\n  # - sodp\n  - hudgins+ar\n  - sodp")]
    [InlineData("models.0.lda.shrinkage", "0.5", "- lda", "- lda: { shrinkage: 0.5 }")]
    [InlineData("models", "knn\tsvm", "  - lda\n  - knn: { k: [1, 3] }   # few", "  - knn: { k: [1, 3] }   # few\n  - svm")]
    [InlineData("beats", "true", "# few", "# few\nbeats: {}")]
    public void A_field_changes_its_own_key_and_nothing_else(string name, string typed, string before, string after) =>
        Assert.Equal(Study.Replace(before, after, StringComparison.Ordinal), Set(new(Study), name, typed).Text);

    [Theory]
    [InlineData("# a\nsignal: { band: &b [1, 2] } # b\nother: *b\n")]
    [InlineData("# a\n{ signal: { band: [1, 2] }, other: [1, 2] } # b")]
    [InlineData("signal:\n  band: # a\n    - 1 # b\n    - 2\nother: [1, 2]\n")]
    public void Comments_and_other_keys_outlive_any_style(string text)
    {
        var changed = Set(new(text), "signal.band", "3, 4").Text;
        Assert.Equal("{ signal: { band: [3, 4] }, other: [1, 2] }", YamlNodes.Parse(changed)!.Flow());
        Assert.Equal(2, YamlSpan.Comments(changed).Count);
    }

    [Fact]
    public void Every_field_of_the_demos_shows_what_was_typed_and_leaves_the_rest()
    {
        foreach (var form in DemoKind.All.Select(kind => new StudyForm(kind.Study)))
        {
            foreach (var field in FieldsOf(form).Where(one => one.Choices.Count == 0))
            {
                var changed = Set(form, field.Name, "7, x y");
                Assert.Equal(
                    FieldsOf(form).Where(one => one.Name != "beats").Select(one => one.Name == field.Name ? "7, x y" : one.Value),
                    FieldsOf(changed).Where(one => one.Name != "beats").Select(one => one.Value));
                Assert.Equal(YamlSpan.Comments(form.Text).Count, YamlSpan.Comments(changed.Text).Count);
            }
        }
    }

    [Theory]
    [InlineData("split.folds", "1"), InlineData("signal.band", "x"), InlineData("models.1.knn.k", "0")]
    [InlineData("features", "nil")]
    public void A_problem_is_shown_beside_its_field(string name, string typed)
    {
        var (before, after, form) = (new List<Problem>(), new List<Problem>(), Set(new(Study), name, typed));
        StudyReader.Read("study.yaml", before, Study);
        StudyReader.Read("study.yaml", after, form.Text);
        Assert.Equal(name, form.FieldOf(after.ExceptBy(before.Select(old => old.Message), now => now.Message).Single())?.Name);
    }

    [Fact]
    public void A_copy_is_the_same_study()
    {
        foreach (var study in DemoKind.All.Select(kind => StudyReader.Read("study.yaml", [], kind.Study)!.Study))
        {
            var problems = new List<Problem>();
            var copy = StudyReader.Read("study.yaml", problems, StudyForm.CopyOf(study, "0123456789").Text)!.Study;
            Assert.Empty(problems);
            Assert.Equal(StudyJson.ElementOf(study).GetRawText(), StudyJson.ElementOf(copy).GetRawText());
        }
    }

    private static IEnumerable<StudyField> FieldsOf(StudyForm form) => form.Groups.SelectMany(group => group.Fields);

    private static StudyForm Set(StudyForm form, string name, string typed) =>
        form.With(field => field.Name == name ? typed : null);
}
