using Biosweep.Application.Exporting;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Exporting;

public sealed class SummaryTests(Exports exports) : IClassFixture<Exports>
{
    [Fact]
    public async Task Windows_are_summed_up_in_time_judged_by_vote_and_written_as_rhythm_notes()
    {
        var model = await exports.ExportAsync(exports.RunAsync("windows", """
            signal: { window: 0.5, step: 0.25 }
            classes: [myopathy, neuropathy]
            features: classic
            split: { by: subject, folds: 2 }
            models: [lda]
            """));
        double[] signal =
        [
            .. EmgSimulator.Simulate(MuscleProfile.Myopathic, 2000, 2, seed: 0), .. Enumerable.Repeat(double.NaN, 2000),
            .. EmgSimulator.Simulate(MuscleProfile.Neuropathic, 2000, 5, seed: 1),
        ];
        var file = exports.Folder["long.hea"];
        WfdbWriter.Write(file, new([new Channel("EMG", "mV", 2000, Samples.From(signal))]));

        var summary = (await Cli.RunAsync("predict", model, file, "--summary", "--json", "-o", exports.Folder["notes"])).Json;
        var verdict = Assert.Single((await Cli.RunAsync("predict", model, file, "--verdict", "--json")).Json.AsArray())!;
        var both = await Cli.RunAsync("predict", model, file, "--verdict", "--summary");

        var notes = RecordingFile.Read(file, new() { Annotations = exports.Folder["notes/long.cls"] }).Events;
        Assert.Equal([(7, 2), (19, 5)], summary.AsArray().Select(line => ((int)line!["rows"]!, (double)line["seconds"]!)));
        Assert.Equal(("neuropathy", 19 / 26.0), ((string)verdict["predicted"]!, (double)verdict["share_neuropathy"]!));
        Assert.Equal([(0, "myopathy"), (2, "unclassified"), (3, "neuropathy")], notes.Select(note => (note.Seconds, note.Label)));
        Assert.Equal(2, both.Status);
    }

    [Fact]
    public void A_tied_vote_goes_to_the_higher_total_score_and_one_row_decides_alone()
    {
        Assert.Equal(1, new FilePrediction("", [default, default], new(2, 2, [0.6, 0.4, 0.1, 0.9])).Verdict());
        Assert.Equal(0, new FilePrediction("", [default, default, default], new(3, 2, [0.6, 0.4, 0.6, 0.4, 0, 1])).Verdict());
        Assert.Equal(1, new FilePrediction("", [default], new(1, 2, [0.4, 0.6])).Verdict());
    }
}
