using Biosweep.Grains.Experiments;
using Biosweep.Grains.Jobs;
using Biosweep.Storage.Experiments;
using Biosweep.Studies.Experiments;
using Microsoft.Extensions.DependencyInjection;

namespace Biosweep.Tests.Grains.Experiments;

public sealed class VersionTests : Lab
{
    [Fact]
    public async Task A_silo_with_other_method_versions_offers_no_slot_and_declines_every_job()
    {
        var recordings = await RecordAsync();
        var id = await StartAsync(TwoModels, recordings);
        var state = await FinishAsync(id);
        var (pool, own) = (Services.GetRequiredService<WorkerPool>(), state.Versions!.Methods);
        var (silo, batch) = (pool.Active.Single(), RecordingBatch.Of(await Experiments.ReadSubmissionAsync(id, Token))[0]);

        MethodVersions[] others =
        [
            own with { Features = own.Features + 1 },
            own with { Rows = own.Rows + 1 },
            own with { Fitting = own.Fitting + 1 },
            own with { Models = new Dictionary<string, int> { ["knn"] = own.Models["knn"] + 1 } },
            own with { Models = new Dictionary<string, int> { ["unheard-of"] = 1 } },
        ];

        Assert.Equal((2, JobStatus.Reused, JobStatus.Reused), await AskAsync(own));
        await Assert.AllAsync(others, async other => Assert.Equal((0, JobStatus.Later, JobStatus.Later), await AskAsync(other)));

        async Task<(int, JobStatus, JobStatus)> AskAsync(MethodVersions methods) => (
            await pool.SlotsAsync(silo, methods, Token),
            (await pool.WorkerOn(silo).Fit(new(id, state.Plan!, 0, null, methods))).Status,
            (await pool.ExtractOn(silo, batch.Key, new(id, batch.Requests, null, methods))).Status);
    }
}
