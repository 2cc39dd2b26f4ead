using Biosweep.Studies;
using Biosweep.Studies.Results;

namespace Biosweep.Application.Exporting;

/// <summary>
/// A saved model is given a recording and nothing else, so one that needs own features or columns is not exported.
/// </summary>
internal static class OwnSetRefusal
{
    /// <exception cref="InputException">The trial has such a set.</exception>
    public static void Check(Study study, TrialResults trial, TaskResults task)
    {
        if (OwnSetsOf(trial) is [_, ..] own)
        {
            throw new InputException(
                "", $"Trial {trial.Number}, {trial.Title}, cannot be exported: `predict` has only a recording, "
                + $"and cannot compute {Wording.Few(own)}. "
                + (task.Ranking.FirstOrDefault(other => OwnSetsOf(other) is []) is { } best
                    ? $"The best trial that needs no more is {best.Title}; export it with --trial {best.Number}."
                    : "`biosweep results --csv` gives the rows and settings to fit it with elsewhere."));
        }

        string[] OwnSetsOf(TrialResults one) => Array.FindAll(Study.SetsOf(one.Trial.Features), study.IsOwn);
    }
}
