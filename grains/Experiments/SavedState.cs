using System.Runtime.ExceptionServices;
using Biosweep.Studies.Experiments;
using Orleans.Storage;

namespace Biosweep.Grains.Experiments;

/// <summary>An experiment's state as the store holds it. Orleans' copy is ahead of that until a write succeeds.</summary>
/// <param name="persistent">Orleans' copy, once it has been read.</param>
/// <param name="onConflict">Called if another activation has written, or an earlier write got through unacknowledged.</param>
internal sealed class SavedState(IPersistentState<ExperimentState> persistent, Action onConflict)
{
    public ExperimentState State { get; private set; } = persistent.State;

    /// <exception cref="InconsistentStateException">There was a conflict.</exception>
    public async Task SaveAsync(ExperimentState state)
    {
        try
        {
            persistent.State = state;
            await persistent.WriteStateAsync();
            State = state;
        }
        catch (InconsistentStateException)
        {
            onConflict();
            throw;
        }
        catch (OrleansException wrapped) when (wrapped.InnerException is { } cause)
        {
            ExceptionDispatchInfo.Throw(cause);
        }
    }
}
