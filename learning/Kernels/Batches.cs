namespace Biosweep.Learning.Kernels;

/// <summary>Cuts work into items of a size that suits <see cref="Workers"/>. Costs are rough guesses, in nanoseconds.</summary>
internal static class Batches
{
    private const double ItemCost = 10e6;
    private const int MostSteps = 1 << 24;

    /// <summary>How many steps make one item.</summary>
    public static int Size(double stepCost) => (int)Math.Clamp(ItemCost / stepCost, 1, MostSteps);

    /// <summary>Runs <paramref name="body"/> on ranges that cover the steps. Tiny work stays on the calling thread.</summary>
    public static void InBatches(this Workers workers, int steps, double stepCost, Action<int, int> body)
    {
        if (IsTiny(steps, stepCost))
        {
            body(0, steps);
            return;
        }

        var size = Size(stepCost);
        workers.For((steps - 1) / size + 1, item => body(item * size, (int)Math.Min(steps, (item + 1L) * size)));
    }

    /// <summary>The same for steps that must run in order: between ranges, the work can be cancelled.</summary>
    public static void InSequence(this Workers workers, int steps, double stepCost, Action<int, int> body)
    {
        if (IsTiny(steps, stepCost))
        {
            body(0, steps);
            return;
        }

        var size = Size(stepCost);
        for (var from = 0; from < steps; from += Math.Min(size, steps - from))
        {
            workers.For(1, _ => body(from, from + Math.Min(size, steps - from)));
        }
    }

    private static bool IsTiny(int steps, double stepCost) => steps <= Math.Min(ItemCost / stepCost, MostSteps);
}
