namespace Biosweep.Studies;

/// <summary>A warning. <paramref name="Kind"/> is a fixed word that scripts may rely on.</summary>
internal sealed record Notice(string Kind, string Message)
{
    /// <summary>Every command that loads such an experiment gives this warning as it does so.</summary>
    public static Notice WithdrawnSince(string experiment) => new(
        "withdrawn", $"Experiment {experiment} used data that has since been withdrawn, and `biosweep prune` will remove it. "
        + "Do not publish or pass on what comes from it: run the study again.");
}
