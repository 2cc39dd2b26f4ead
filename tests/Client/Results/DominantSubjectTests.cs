using Biosweep.Studies.Results;

namespace Biosweep.Tests.Client.Results;

public sealed class DominantSubjectTests
{
    [Fact]
    public void A_subject_with_most_of_a_class_is_named_with_the_figure_without_them()
    {
        var found = Assert.Single(Find([100, 0, 0, 60], [100, 1, 4, 1], [100, 1, 4, 1], [100, 1, 4, 1], [100, 1, 4, 1]));

        Assert.Equal((1, "p0", 0.75), (found.Class, found.Own.Subject, found.Share));
        Assert.Equal((0.2, 0.5), (found.Others.Sensitivity(1), found.Others.Precision(1)));
    }

    [Fact]
    public void There_is_no_alarm_at_half_or_for_few_rows_or_few_subjects_or_subjects_of_one_class()
    {
        Assert.Empty(Find([100, 0, 0, 20], [100, 0, 0, 5], [100, 0, 0, 5], [100, 0, 0, 5], [100, 0, 0, 5]));
        Assert.Empty(Find([100, 0, 0, 6], [100, 0, 0, 1], [100, 0, 0, 1], [100, 0, 0, 1], [100, 0, 0, 1]));
        Assert.Empty(Find([100, 0, 0, 60], [100, 0, 0, 5], [100, 0, 0, 5], [100, 0, 0, 5]));
        Assert.Empty(Find([0, 0, 0, 60], [0, 0, 0, 5], [100, 0, 0, 0], [100, 0, 0, 0], [100, 0, 0, 0]));
    }

    private static List<DominantSubject> Find(params int[][] counts) =>
        DominantSubject.Find(new([.. counts.Select((own, i) => new SubjectScore("north", $"p{i}", new(2, own)))]));
}
