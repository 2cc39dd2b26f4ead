using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Client.Housekeeping;

/// <summary>An experiment that is computing features has no plan yet, which would name what it uses.</summary>
public sealed class PruneDuringRunTests
{
    [Fact]
    public async Task Nothing_computed_from_a_withdrawn_subject_is_spared_for_it_and_its_own_tables_stay()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.RewindAsync(await sites.RunAsync("{ dataset: arms, site: north }"), Unplanned);
        var ofNorth = Files(Keys.Features, Keys.Tables, Keys.Plans, Keys.Units);
        var running = await sites.RewindAsync(await sites.RunAsync("{ dataset: arms, site: south }"), Unplanned);
        var ofSouth = Files(Keys.Features, Keys.Tables).Except(ofNorth).ToList();
        using var held = await FileLock.TryTakeAsync(new FolderStore(sites.Clinic.Workspace).LockPath(running));
        var before = sites.Snapshot();

        await sites.JsonAsync("prune", "--yes");
        Assert.Equal(before, sites.Snapshot());

        await sites.WithdrawSubjectAsync();
        await sites.JsonAsync("prune", "--yes");
        Assert.DoesNotContain(ofNorth, File.Exists);
        Assert.Equal(ofSouth.Order(), Files(Keys.Features, Keys.Tables).Order());

        List<string> Files(params string[] prefixes) => [.. prefixes.Select(sites.PathOf).SelectMany(Directory.GetFiles)];

        static ExperimentState Unplanned(ExperimentState state) => state with { Phase = Phase.Features, Plan = null };
    }
}
