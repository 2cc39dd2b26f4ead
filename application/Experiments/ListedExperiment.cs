using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Experiments;

/// <summary>An experiment and its stored state. It is interrupted if the command that ran it has gone.</summary>
internal sealed record ListedExperiment(string Id, ExperimentState State, bool IsInterrupted)
{
    /// <summary>One of running, interrupted, done, failed and cancelled.</summary>
    public string Status => State.Phase switch
    {
        _ when IsInterrupted => "interrupted",
        Phase.Done => "done",
        Phase.Cancelled => "cancelled",
        Phase.Failed or Phase.Refused => "failed",
        _ => "running",
    };

    public bool IsRunning => Status == "running";
}
