using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Experiments;

/// <summary>Whether a finished experiment lacks anything, and whether this biosweep may compute what it lacks.</summary>
internal static class Completion
{
    /// <summary>Whether going through a finished experiment again would add nothing.</summary>
    public static async Task<bool> IsCompleteAsync(Backend backend, ExperimentState state, CancellationToken cancellation)
    {
        if (!await backend.Store.HasEnvelopeAsync(Keys.Plans + state.Plan, cancellation))
        {
            return false;
        }

        var plan = await backend.Experiments.ReadPlanAsync(state.Plan!, cancellation);
        var isComplete = state.FailedJobs.Count == 0 && !plan.Excluded.Any(gone => Exclusion.IsOfDamage(gone.Reason));
        foreach (var key in plan.Variants.SelectMany(variant => variant.TableSources()))
        {
            isComplete = isComplete && await backend.Store.HasEnvelopeAsync(key, cancellation);
        }

        return isComplete;
    }

    /// <summary>What a finished experiment lacks is not computed by other methods, which would replace its results.</summary>
    public static async Task RequireSameMethodsAsync(
        Backend backend, string id, ExperimentState state, CancellationToken cancellation)
    {
        var study = (await backend.Experiments.ReadSubmissionAsync(id, cancellation)).Study;
        if ((state.Versions?.Methods ?? MethodVersions.FirstRelease.For(study)) is var methods && !methods.AreCurrent())
        {
            throw new StudyFailedException($"Experiment {id} is incomplete, and was computed with method versions ({methods}) "
                + "that this biosweep does not have. Run the study again.");
        }
    }
}
