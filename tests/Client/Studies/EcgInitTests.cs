using Biosweep.Signals;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;
using Biosweep.Studies.Drafting;
using static Biosweep.Tests.Client.Studies.SyntheticStudies;

namespace Biosweep.Tests.Client.Studies;

public sealed class EcgInitTests : IDisposable
{
    private readonly DraftFolder _draft = new();

    public void Dispose() => _draft.Dispose();

    [Fact]
    public async Task Strips_with_no_name_are_told_by_their_signal()
    {
        var study = await _draft.InitAsync(Strips(_draft.Data, people: 20));

        Assert.Equal((null, "hrv+morphology", 40), (study.Beats, study.Features.Single(), study.Signal.Band!.High));
        Assert.InRange(await _draft.BalancedAccuracyAsync(), 0.75, 1);
    }

    [Fact]
    public async Task So_are_those_of_an_uploaded_dataset()
    {
        await _draft.SucceedAsync("upload", Strips(_draft.Data, people: 6), "--dataset", "strips");

        Assert.Equal(["hrv+morphology"], (await _draft.InitAsync("--dataset", "strips")).Features);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(4000)]
    public void Motor_units_are_not_taken_for_heartbeats(double rate) => Assert.All(
        [MuscleProfile.Healthy, MuscleProfile.Myopathic, MuscleProfile.Neuropathic],
        profile => Assert.Equal(
            SignalKind.Emg,
            ChannelTraits.Of(new(null, null, rate, Samples.From(EmgSimulator.Simulate(profile, rate, 5, 1)))).Kind));

    [Fact]
    public async Task The_manifests_labels_come_before_beat_symbols_and_lead_II_is_found_by_name()
    {
        for (var i = 0; i < 4; i++)
        {
            var strip = EcgSimulator.Simulate(128, 30, i);
            Channel[] leads = [strip.Channels[0] with { Name = "V1" }, strip.Channels[0] with { Name = "ECG II" }];
            WfdbWriter.Write($"{_draft.Data}/{i}.hea", strip with { Channels = leads });
        }

        var study = await _draft.InitAsync(
            Manifest(_draft.Data, ["file,subject,label", "0.hea,0,a", "1.hea,1,a", "2.hea,2,b", "3.hea,3,b"]));

        Assert.Equal((null, "II"), (study.Beats, study.Data[0].Channels.Single().Name));
        Assert.Contains("The data also has the labels N, S and V: beats: {}", _draft.Text);
    }

    [Fact]
    public async Task One_persons_beats_are_split_within_the_recording()
    {
        Synthetic.Ecg($"{_draft.Data}/a.hea", seed: 1, seconds: 400);

        var study = await _draft.InitAsync(Manifest(_draft.Data, ["file,subject", "a.hea,a"]));

        Assert.Equal("context", study.Features.Single());
        Assert.NotNull(study.Split.Within);
    }

    [Fact]
    public void Rhythm_notes_serve_where_all_beats_are_alike()
    {
        RecordingEvent[] notes =
            [new(0, 60, "N", EventKind.Rhythm), new(60, 57, "AFIB", EventKind.Rhythm), new(117, 3, "VT", EventKind.Rhythm)];
        var recordings = Enumerable.Range(0, 4).Select(i => Survey.Listed("site", new(
            $"{i}.hea", $"{i}", null, new Dictionary<string, string>(),
            new($"{i}", 0, [new("A", "mV", 250, 30_000)], [new("N", 140)]) { Events = notes }, null)));

        var proposal = new Proposer(new([.. recordings], [])).Propose();

        Assert.Equal((EventSource.Rhythm, "hrv+morphology"), (proposal.Labels!.Events!.From, proposal.Sweep.Features));
        Assert.Equal(["AFIB", "N"], proposal.Classes.Select(one => one.Name));
        Assert.Contains("long enough for a window: VT", Assert.Single(proposal.Doubts));
    }
}
