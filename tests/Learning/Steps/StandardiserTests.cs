using Biosweep.Learning;
using Biosweep.Learning.Steps;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Steps;

public sealed class StandardiserTests
{
    [Fact]
    public void Columns_are_scaled_by_the_population_deviation_unless_constant()
    {
        var scale = Standardiser.Fit(Rows([1, 0.1], [5, 0.1], [3, 0.1]));

        AssertClose([4 / Math.Sqrt(8 / 3.0), 2], scale.Apply(Rows([7, 2.1])).Values);
    }

    [Fact]
    public void Each_group_is_standardised_by_its_own_rows()
    {
        var table = Rows([1, 0.1], [100, 7], [5, 0.1], [300, 3], [42, 42]);

        Standardiser.WithinGroups(table, [0, 3, 0, 3, 1], Workers.Serial);

        AssertClose([-1, 0, -1, 1, 1, 0, 1, -1, 0, 0], table.Values);
    }

    [Fact]
    public void A_value_that_is_not_finite_is_refused_before_anything_changes()
    {
        var table = Rows([1, 2], [3, double.PositiveInfinity]);

        Assert.Throws<ArgumentException>(() => Standardiser.WithinGroups(table, [0, 1], Workers.Serial));

        Assert.Equal([1, 2], table.Row(0).ToArray());
    }
}
