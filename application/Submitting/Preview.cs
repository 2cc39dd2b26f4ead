using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Application.Submitting;

/// <summary>
/// What <c>run --dry-run</c> shows. Once every recording's features are cached it is exact; until then, rows are an upper bound.
/// </summary>
internal sealed record Preview(
    Submission Submission,
    Forecast? Rows,
    IReadOnlyList<Exclusion> Excluded,
    bool IsExact,
    int Recordings,
    int CachedRecordings,
    int Units,
    int CachedUnits)
{
    public int Trials => SweepDesign.TrialsOf(Submission.Study).Count;

    public static async Task<Preview> OfAsync(IStore store, Prepared prepared, CancellationToken cancellation)
    {
        var (submission, study) = (prepared.Submission, prepared.Submission.Study);
        string[] features = [.. submission.Recordings.Select(recording => recording.FeaturesKeyFor(study)).OfType<string>()];
        var cached = await CountAsync(features);
        if (cached < features.Length)
        {
            var units = JobCutter.Cut(study, prepared.Forecast?.Tasks ?? []).Count;
            return new(submission, prepared.Forecast, submission.Excluded, IsExact: false, features.Length, cached, units, 0);
        }

        var gathered = await PlanAssembler.GatherAsync(store, submission, new string?[submission.Recordings.Count], cancellation);
        var plan = PlanAssembler.Assemble(submission, gathered).Plan;
        var rows = new Forecast([.. plan.Classes.Select((_, index) => plan.Rows.Count(row => row.Class == index))], plan.Tasks);
        var done = await CountAsync([.. plan.Jobs.Select(unit => unit.Key)]);
        return new(submission, rows, plan.Excluded, IsExact: true, features.Length, cached, plan.Jobs.Count, done);

        async Task<int> CountAsync(string[] keys)
        {
            var found = await Concurrently.MapAsync(
                keys,
                StoreExtensions.Concurrency,
                async key => await store.HasEnvelopeAsync(key, cancellation) ? key : null,
                cancellation);
            return found.Count(key => key is not null);
        }
    }
}
