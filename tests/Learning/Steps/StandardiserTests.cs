using Biosweep.Learning.Steps;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Steps;

public sealed class StandardiserTests
{
    [Fact]
    public void Columns_are_scaled_by_the_population_deviation_unless_constant()
    {
        var scale = Standardiser.Fit(Rows([1, 0.1], [5, 0.1], [3, 0.1]));

        AssertClose([4 / Math.Sqrt(8 / 3.0), 2], scale.Apply(Rows([7, 2.1])).Values.ToArray());
    }
}
