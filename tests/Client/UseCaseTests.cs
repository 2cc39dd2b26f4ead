using System.Collections.Concurrent;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Drafting;
using Biosweep.Application.Exporting;
using Biosweep.Application.Inspecting;
using Biosweep.Application.Submitting;
using Biosweep.Learning;
using Biosweep.Reports;
using Biosweep.Signals.Filters;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Tests.Client;

/// <summary>A researcher's whole way, with no terminal.</summary>
public sealed class UseCaseTests : IDisposable, IProgress<ProgressUpdate>
{
    private readonly Clinic _clinic = new();
    private readonly ConcurrentQueue<ProgressUpdate> _updates = [];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_study_is_drafted_previewed_run_reported_exported_and_applied()
    {
        var (manifest, study) = (_clinic.Record(), _clinic.Folder["drafted.yaml"]);
        await using var backend = new Workspace(new FolderStore(_clinic.Workspace));

        await new StudyDrafter(study, this).WriteForManifestAsync(manifest, Token);
        var preview = await Preview.OfAsync(backend, new(study), this, Token);
        var finished = await (await Submitter.SubmitAsync(backend, new(study), this, Token)).FinishAsync(Token);
        var results = Aggregator.Aggregate(finished);
        var model = await new Exporter(backend.Store, results, task: 1).ExportAsync(number: null, this, Token);
        var files = await new Predictor(model, Workers.Serial).PredictAsync([_clinic.Folder["north/p01.hea"]], this, Token);

        Assert.Equal((20, 20), (preview.Rows, results.Size.Rows));
        Assert.Contains("20 recordings", await Report.RenderAsync(backend.Store, finished, Token), StringComparison.Ordinal);
        Assert.Equal("neuropathy", model.Card.Classes[files[0].ClassOf(0)]);
        Assert.Contains(new StageProgress("Reading files", 20, 20), _updates);
    }

    [Fact]
    public void A_file_is_inspected_and_its_features_are_listed()
    {
        _clinic.Record(subjects: 1);
        var (path, csv) = (_clinic.Folder["north/p00.hea"], new StringWriter());

        FeatureListing.Of(path, new(), new([], SignalRecipe.Emg, ["entropy4"]), this, Token).Write(new CsvWriter(csv));

        Assert.Equal(1000, Inspection.Of(path, new(), Token).Channels.Single().Samples);
        Assert.Matches("^channel,entropy.shannon_mean,.*\nEMG,", csv.ToString());
    }

    public void Dispose() => _clinic.Dispose();

    void IProgress<ProgressUpdate>.Report(ProgressUpdate value) => _updates.Enqueue(value);
}
