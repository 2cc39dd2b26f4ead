namespace Biosweep.Application.Experiments;

/// <summary>Ctrl-C, with a word on what became of the work.</summary>
internal sealed class InterruptedException(string advice) : OperationCanceledException(advice)
{
    public static InterruptedException GoesOn(string id, string flags) =>
        new($"Experiment {id} goes on. `biosweep wait {id}{flags}` follows it, and `biosweep cancel {id}{flags}` stops it.");
}
