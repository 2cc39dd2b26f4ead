using Biosweep.Learning.Statistics;

namespace Biosweep.Tests.Learning.Statistics;

public class AssociationTests
{
    [Fact]
    public void A_category_that_gives_the_class_away_is_found_even_for_a_small_class()
    {
        var found = Association.Find([.. Enumerable.Range(0, 33).Select(s => One(s, s < 3 ? 1 : 0, s < 3 ? 1 : 0))], true, 0.01);

        Assert.Equal(1, found!.Accuracy, 1e-12);
        Assert.InRange(found.P, 0.0001, 0.005);
        Assert.Equal(33, found.Subjects);
    }

    [Fact]
    public void A_faultless_rule_is_found_among_eight_subjects() =>
        Assert.NotNull(Association.Find([.. Enumerable.Range(0, 8).Select(s => One(s, s % 2, s % 2))], true, 0.01));

    [Fact]
    public void Many_recordings_of_few_subjects_prove_no_more_than_the_subjects_do() =>
        Assert.Null(Association.Find([.. Enumerable.Range(0, 400).Select(i => One(i % 4, i % 2, i % 2))], true, 0.01));

    [Fact]
    public void A_sure_but_weak_link_is_not_reported() =>
        Assert.Null(Association.Find(
            [.. Enumerable.Range(0, 4000).Select(s => One(s, s % 10 < 3 ? s % 2 : s / 10 % 2, s % 2))], true, 0.01));

    [Fact]
    public void A_measurement_that_differs_between_each_subjects_own_recordings_is_found() =>
        Assert.NotNull(
            Association.Find([.. Enumerable.Range(0, 30).Select(i => One(i / 2, 10 * (i % 2) + i / 2, i % 2))], false, 0.01));

    [Fact]
    public void With_beats_it_is_the_mix_of_classes_that_counts()
    {
        Assert.Null(
            Association.Find([.. Enumerable.Range(0, 40).Select(s => new Observation(s, s % 2, [2000, 20 + s]))], true, 0.01));
        Assert.NotNull(Association.Find(
            [.. Enumerable.Range(0, 40).Select(s => new Observation(s, s % 2, [2000, s % 2 * 300 + s]))], true, 0.01));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    [InlineData(0)]
    public void Chance_alone_fires_no_more_often_than_the_level_allows(int categories)
    {
        var random = new Random(categories);
        var alarms = Enumerable.Range(0, 500).Count(_ =>
        {
            var values = Enumerable.Range(0, 20)
                .Select(_ => categories > 0 ? random.Next(categories) : random.NextDouble()).ToList();
            return Association.Find(
                [.. Enumerable.Range(0, 60).Select(i => One(i / 3, values[i / 3], i / 3 % 2))], categories > 0, 0.01) is not null;
        });

        Assert.InRange(alarms, 0, 11);
    }

    private static Observation One(int subject, double value, int label) => new(subject, value, [1 - label, label]);
}
