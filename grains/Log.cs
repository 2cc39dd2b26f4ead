using Biosweep.Studies.Experiments;
using Microsoft.Extensions.Logging;

namespace Biosweep.Grains;

/// <summary>Every log message of the grains. Like spans, they name no subject, file or label.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Experiment {Experiment} is now in phase {Phase}.")]
    public static partial void PhaseEntered(this ILogger logger, string experiment, Phase phase);

    [LoggerMessage(LogLevel.Information, "Experiment {Experiment} goes on here from phase {Phase}.")]
    public static partial void ExperimentWoken(this ILogger logger, string experiment, Phase phase);

    [LoggerMessage(LogLevel.Error, "Experiment {Experiment} failed.")]
    public static partial void ExperimentFailed(this ILogger logger, string experiment, Exception cause);

    [LoggerMessage(LogLevel.Warning, "Experiment {Experiment} waits for the store: {Reason}")]
    public static partial void WaitingForStore(this ILogger logger, string experiment, string reason);

    [LoggerMessage(LogLevel.Warning, "Experiment {Experiment} rebuilds its tables: {Reason}")]
    public static partial void Rebuilding(this ILogger logger, string experiment, string reason);

    [LoggerMessage(LogLevel.Information, "Computed unit {Unit} of experiment {Experiment}, a {Model}, in {Seconds:F3} s.")]
    public static partial void JobComputed(this ILogger logger, string unit, string experiment, string model, double seconds);

    [LoggerMessage(LogLevel.Warning, "Job {Job} of experiment {Experiment} threw.")]
    public static partial void JobThrew(this ILogger logger, string job, string experiment, Exception cause);

    [LoggerMessage(LogLevel.Warning, "Job {Job} of experiment {Experiment} has a damaged input: {Reason}")]
    public static partial void InputDamaged(this ILogger logger, string job, string experiment, string reason);

    [LoggerMessage(LogLevel.Warning, "Silo {Silo} did not answer ({Fault}); its job goes back in the queue.")]
    public static partial void SiloSilent(this ILogger logger, SiloAddress silo, string fault);
}
