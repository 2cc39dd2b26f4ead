using Biosweep.Application.Agent.Policy;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;

namespace Biosweep.Tests.Client.Agent;

public sealed class PolicyTests
{
    private static readonly SitePolicy Usual = new();
    private static readonly SiteRecording Emg = new("a.hea", [new("EMG", "mV", 1000, 60_000)], [new(10, 2)]);

    public static TheoryData<string, string> Declined => new()
    {
        { "shape", "does not allow the features shape" },
        { "one sample of shape", "does not allow the features shape.5" },
        { "short window", "only 0.02 s long" },
        { "dense windows", "overlap too densely" },
        { "short crop", "only 0.05 s long" },
        { "crop at the end", "only 0.03 s long" },
        { "short beat window", "only 0.008 s long" },
        { "trimmed event", "only 0.04 s long" },
        { "cropped event", "only 0.02 s long" },
        { "invented event", "events in a.hea that the site has not listed" },
        { "the file's own markers", "events in a.hea that the site has not listed" },
        { "signal as labels", "holds a signal and not labels" },
    };

    [Theory, MemberData(nameof(Declined))]
    public void What_would_give_the_waveform_back_is_declined(string name, string reason)
    {
        var (whole, listed) = (Recipe(new()), new EventRule(EventSource.Manifest) { Listed = [new(10, 2, "fist")] });
        var recipe = name switch
        {
            "shape" => whole with { Sets = ["rhythm", "shape"], Beats = new() },
            "one sample of shape" => whole with { Sets = ["shape.5"], Beats = new() },
            "short window" => Recipe(new() { Window = 0.02 }),
            "dense windows" => Recipe(new() { Window = 1, Step = 0.05 }),
            "short crop" => Recipe(new() { Start = 3, Duration = 0.05 }),
            "crop at the end" => Recipe(new() { Start = 59.97 }),
            "short beat window" => whole with { Sets = ["contrast"], Beats = new(4, 4) },
            "trimmed event" => whole with { Events = listed with { Trim = 0.98 } },
            "cropped event" => Recipe(new() { Start = 11.98 }) with { Events = listed },
            "invented event" => whole with { Events = listed with { Listed = [new(10.001, 2, "fist")] } },
            "the file's own markers" => whole with { Events = new(EventSource.Annotations) },
            _ => whole with { Events = new(EventSource.Channel) { Channel = new() { Number = 1 } } },
        };

        Assert.Contains(reason, Usual.Decline(recipe, Emg), StringComparison.Ordinal);
        Assert.Null(Usual.Decline(whole with { Events = listed }, Emg));
    }

    [Fact]
    public void What_is_asked_again_and_cuts_that_coincide_count_once()
    {
        FeatureRecipe[] sweep =
            [Windows(0.2, 0.05), Windows(0.25, 0.05), Windows(0.2, 0.1), Windows(0.2, 0.05) with { Sets = ["hudgins"] }];

        var (preparations, cuts, values) = Disclosure.Of([.. sweep, .. sweep], Emg);
        Assert.Equal((3, 20), (preparations, cuts));
        Assert.Equal(((4 * 20) + 20 + 10) / 1000.0, values, precision: 12);
        Assert.Equal(20 / 200.0, Disclosure.Of([Recipe(sweep[0].Signal with { Resample = 200 })], Emg).ValuesPerSample);
        Assert.Equal(40, Disclosure.Of([.. sweep, Windows(0.201, 0.05)], Emg).CutsPerSecond);
    }

    [Theory]
    [InlineData("shifts", 3, "be cut in 80 places a second")]
    [InlineData("lengths", 3, "be cut in 80 places a second")]
    [InlineData("filters", 3, "be cut in 80 places a second")]
    [InlineData("crops", 32, "be cropped, filtered or cut in 33 ways")]
    [InlineData("features", 2, "give 1.14 values for each sample")]
    public void Requests_that_are_harmless_alone_add_up(string varied, int answered, string reason)
    {
        var recipes = Enumerable.Range(0, 100).Select(i => varied switch
        {
            "shifts" => Recipe(new() { Start = i / 1000.0, Window = 0.2, Step = 0.05 }),
            "lengths" => Windows(0.2 + (i / 1000.0), 0.05),
            "filters" => Recipe(new() { Notch = 50 + i, Window = 0.2, Step = 0.05 }),
            "crops" => Recipe(new() { Duration = 5 + (i / 1000.0) }),
            _ => Windows(0.3, 0.05) with { Sets = [((string[])["sodp", "geometry", "classic"])[i % 3]] },
        }).ToList();

        Assert.All(recipes, recipe => Assert.Null(Usual.Decline(recipe, Emg)));
        Assert.Null(Usual.Decline(recipes.Take(answered), Emg));
        Assert.Contains(reason, Usual.Decline(recipes.Take(answered + 1), Emg), StringComparison.Ordinal);
    }

    [Fact]
    public void Shifted_windows_give_samples_back_and_the_policy_stops_them_at_a_twentieth()
    {
        var recording = Sites.Simulate("emg", 0, seed: 1);
        var (samples, described) =
            (recording.Channels[0].Samples.ToArray(), Emg with { Channels = RecordingOutline.Of(recording, "", 0).Channels });
        List<FeatureRecipe> shifts = [.. Enumerable.Range(0, 51).Select(i => Windows(0.2 + (i / 1000.0), 0.05))];

        var allowed = shifts.TakeWhile((_, i) => Usual.Decline(shifts.Take(i + 1), described) is null).ToList();

        Assert.InRange(Recovered(shifts), 0.85, 1);
        Assert.InRange(Recovered(allowed), 0.01, 0.05);

        // A window that is one sample longer has a sum of magnitudes that is larger by that sample's.
        double Recovered(List<FeatureRecipe> recipes)
        {
            var sums = recipes.Select((recipe, i) =>
                FeatureExtractor.Extract(recording, recipe).Blocks[0].Values.ToArray().Select(mean => mean * (200 + i))).ToList();
            var found = sums.Zip(sums.Skip(1)).SelectMany((pair, i) => pair.First.Zip(pair.Second)
                .Where((sum, row) => Math.Abs(sum.Second - sum.First - Math.Abs(samples[(50 * row) + 200 + i])) < 1e-9));
            return (double)found.Count() / samples.Length;
        }
    }

    [Fact]
    public async Task An_ecg_may_be_cut_less_finely_than_an_emg()
    {
        using var sites = new Sites("ecg");
        File.WriteAllLines(
            sites.Manifest, ["file,subject,label", .. Enumerable.Range(0, 4).Select(i => $"p{i}.hea,n{i},c{i % 2}")]);
        Array.ForEach(Directory.GetFiles(sites.Folder["north"], "*.atr"), File.Delete);
        await sites.KeepAsync("north");

        var run = await sites.RunAsync("signal: { band: none, window: 0.2, step: 0.04 }", "features: hudgins.mav");

        Assert.Contains("be cut in 25 places a second, and its policy allows 16", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_drafted_file_is_the_default_and_a_slip_in_it_is_refused()
    {
        using var folder = new TempFolder();
        PolicyFile.Draft(folder["policy.yaml"]);
        var drafted = PolicyFile.Read(folder["policy.yaml"]);

        var wrong = Assert.Throws<InputException>(() =>
            PolicyFile.Read(folder.Write("wrong.yaml", "sets: [hudgens]\nshortest_windw: -1")));

        Assert.Equal(Usual.Sets, drafted.Sets);
        Assert.Equal(Usual, drafted with { Sets = Usual.Sets });
        Assert.Matches("(?s):1: .*hudgins.*:2: .*shortest_window", wrong.Message);
        Assert.Throws<InputException>(() => PolicyFile.Read(folder.Write("none.yaml", "sets: []")));
    }

    private static FeatureRecipe Windows(double window, double step) => Recipe(new() { Window = window, Step = step });

    private static FeatureRecipe Recipe(SignalRecipe signal) => new([new ChannelChoice { Number = 1 }], signal, ["hudgins.mav"]);
}
