namespace Biosweep.Learning;

/// <summary>The cores that a fit may use. Results never depend on how many there are.</summary>
public abstract class Workers
{
    /// <summary>Only the calling thread.</summary>
    public static Workers Serial { get; } = new Pool(new() { MaxDegreeOfParallelism = 1 });

    /// <summary>Every core, until <paramref name="cancellation"/> is signalled.</summary>
    public static Workers AllCores(CancellationToken cancellation = default) =>
        new Pool(new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation });

    /// <summary>
    /// Runs <paramref name="body"/> for 0 to <paramref name="count"/> − 1, in any order and perhaps at once. Calls may nest.
    /// Cancellation and sharing of cores happen between items, so an item should take well under a second.
    /// </summary>
    internal abstract void For(int count, Action<int> body);

    private sealed class Pool(ParallelOptions options) : Workers
    {
        internal override void For(int count, Action<int> body)
        {
            try
            {
                Parallel.For(0, count, options, body);
            }
            catch (AggregateException failures)
            {
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
            }
        }
    }
}
