using Biosweep.Signals.Beats;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Beats;

public sealed class SlidingWindowTests
{
    [Theory]
    [InlineData(0.0, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.82, 3)]
    public void A_quantile_is_the_value_that_sorting_puts_at_its_rank(double share, int stride)
    {
        for (var count = 1; count < 70; count++)
        {
            var values = Array.ConvertAll(Noise(count, seed: count), value => Math.Round(value, 1 + (count % 3)));
            double[] sorted = [.. values.Where((_, i) => i % stride == 0).Order()];

            Assert.Equal(sorted[(int)(share * sorted.Length)], SlidingWindow.Quantile(values, share, stride));
        }
    }
}
