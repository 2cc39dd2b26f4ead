using System.IO.Hashing;
using System.Text.Json.Nodes;
using Biosweep.Application.Exporting;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Exporting;

public sealed class PredictTests(Exports exports) : IClassFixture<Exports>
{
    private Task<JsonNode> Smooth =>
        exports.RunAsync("smooth", "features: [classic, sodp]\nselect: none\nmodels: [{ pnn: { spread: 3 } }]");

    private Task<string> Classic => exports.ExportAsync(Smooth, "--trial", "1");

    [Fact]
    public async Task Predictions_are_CSV_with_a_row_for_each_file()
    {
        var result = await Cli.RunAsync("predict", await Classic, exports.Recording(0), exports.Recording(1));

        var lines = result.Out.TrimEnd().Split('\n');
        Assert.Equal((0, 3), (result.Status, lines.Length));
        Assert.Equal("file,predicted,score_healthy,score_myopathy,score_neuropathy", lines[0]);
        Assert.StartsWith($"{exports.Recording(1)},neuropathy,0.", lines[2], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Did you mean --channel?", "--chanel", "1")]
    [InlineData("names a channel twice", "--channel", "1", "--channel", "1")]
    public async Task A_slip_in_the_options_classifies_nothing(string cause, params string[] options)
    {
        var result = await Cli.RunAsync(["predict", await Classic, .. options, exports.Recording(0)]);

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Another_voltage_unit_gives_the_same_scores()
    {
        var (model, signal) = (await Classic, Exports.Emg());
        var expected = await ScoreAsync(model, exports.Text("mv.csv", "EMG (mV)", signal), "--rate", "2000");

        var microvolts = signal.Select(value => value * 1000);
        Assert.Equal(expected, await ScoreAsync(model, exports.Text("uv.csv", "EMG (uV)", microvolts), "--rate", "2000"), 1e-9);
        var bare = exports.Text("bare.csv", "EMG", microvolts);
        Assert.Equal(expected, await ScoreAsync(model, bare, "--rate", "2000", "--unit", "uV"), 1e-9);
    }

    [Fact]
    public async Task Another_rate_is_brought_to_the_models()
    {
        var model = await exports.ExportAsync(Smooth, "--trial", "2");
        var fast = Exports.Emg(rate: 8000);
        var slow = exports.Text("slow.csv", "EMG", fast.Where((_, i) => i % 4 == 0));

        var result = await Cli.RunAsync("predict", model, exports.Text("fast.csv", "EMG", fast), "--rate", "8000", "--json");

        Assert.Contains("resampled to the model's 2000 Hz", result.Error, StringComparison.Ordinal);
        Assert.Equal(await ScoreAsync(model, slow, "--rate", "2000"), (double)result.Json[0]!["score_neuropathy"]!, 0.05);
    }

    [Theory]
    [InlineData("EMG (mV)", 2000, "", "no sampling rate; give one with --rate")]
    [InlineData("EMG (mV)", 2000, "--rate 500", "those take a rate of 1000 Hz")]
    [InlineData("EMG (mV)", 100, "--rate 2000", "too short")]
    [InlineData("EMG", 2000, "--rate 2000", "Give the file's unit with --unit")]
    [InlineData("EMG", 2000, "--rate 2000 --unit mmHg", "is in mmHg")]
    [InlineData("Force (mV)", 2000, "--rate 2000 --channel EMG", "no channel EMG")]
    public async Task A_file_that_does_not_fit_is_refused_and_the_others_are_done(
        string heading, int samples, string options, string reason)
    {
        var misfit = exports.Text("misfit.csv", heading, Exports.Emg().Take(samples));

        var more = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var result = await Cli.RunAsync(["predict", await Classic, misfit, exports.Recording(0), "--json", .. more]);

        Assert.Equal(2, result.Status);
        Assert.Contains(result.Error.Split('\n'), line =>
            line.StartsWith($"error: {misfit}: ", StringComparison.Ordinal) && line.Contains(reason, StringComparison.Ordinal));
        Assert.Equal(exports.Recording(0), (string?)Assert.Single(JsonNode.Parse(result.Out)!.AsArray())!["file"]);
    }

    [Fact]
    public async Task Windows_of_two_channels_are_found_by_name_in_any_order()
    {
        var lines = Enumerable.Range(0, 8).Select(i =>
        {
            WfdbWriter.Write(exports.Folder[$"two{i}.hea"], new(TwoChannels(i)));
            return $"two{i}.hea,s{i},{(i % 2 == 0 ? "even" : "odd")}";
        });
        exports.Folder.Write("two.csv", string.Join('\n', ["file,subject,label", .. lines]));
        var model = await exports.ExportAsync(exports.RunAsync(
            "two",
            """
            signal: { channels: [left, right], window: 0.5 }
            features: sodp+classic
            split: { by: subject, folds: 2 }
            models: [{ knn: { k: 3 } }]
            """,
            "{ recordings: two.csv }"));
        WfdbWriter.Write(exports.Folder["swapped.hea"], new([.. Enumerable.Reverse(TwoChannels(1))]));

        var rows = (await Cli.RunAsync("predict", model, exports.Folder["swapped.hea"], "--json")).Json.AsArray();

        // Only a training row itself, at distance 0, takes all the weight whatever its neighbours are.
        Assert.Equal([(0, 1), (0.5, 1)], rows.Select(row => ((double)row!["start_s"]!, (double)row["score_odd"]!)));
        Assert.Contains(
            "no channel left", (await Cli.RunAsync("predict", model, exports.Recording(0))).Error, StringComparison.Ordinal);
        var tooFew = await Cli.RunAsync("predict", model, exports.Recording(0), "--channel", "1");
        Assert.Contains("there are 2", tooFew.Error, StringComparison.Ordinal);

        static Channel[] TwoChannels(int seed) =>
        [
            new("left", "mV", 1000, Samples.From(EmgSimulator.Simulate(MuscleProfile.Healthy, 1000, 1, seed))),
            new("right", "mV", 1000, Samples.From(EmgSimulator.Simulate(MuscleProfile.Myopathic, 1000, 1, seed))),
        ];
    }

    [Fact]
    public async Task The_beats_of_an_unannotated_ECG_are_found_and_classified_like_annotated_ones()
    {
        foreach (var seed in (int[])[1, 2, 3, 4])
        {
            Synthetic.Ecg(exports.Folder[$"ecg{seed}.hea"], seed);
        }

        exports.Folder.Write("ecg.csv", "file,subject\necg1.hea,a\necg2.hea,b\necg3.hea,c\necg4.hea,d");
        var model = await exports.ExportAsync(exports.RunAsync(
            "ecg",
            """
            beats: {}
            features: rhythm+contrast
            classes: [N, V]
            split: { by: subject, folds: 2 }
            models: [{ forest: { trees: 20 } }]
            """,
            "{ recordings: ecg.csv }"));
        var fresh = exports.Folder["fresh.hea"];
        Synthetic.Ecg(fresh, seed: 9, rate: 360);
        var annotated = await Cli.RunAsync("predict", model, fresh, "--json");
        File.Delete(Path.ChangeExtension(fresh, "atr"));
        var detected = await Cli.RunAsync("predict", model, fresh, "--json");

        Assert.DoesNotContain("detected", annotated.Error, StringComparison.Ordinal);
        Assert.Contains("its beats were detected", detected.Error, StringComparison.Ordinal);
        var found = detected.Json.AsArray();
        foreach (var beats in annotated.Json.AsArray().GroupBy(beat => (string)beat!["symbol"]!).Where(beats => beats.Key != "A"))
        {
            Assert.InRange(
                beats.Count(beat => found.Any(other =>
                    Math.Abs((double)other!["time_s"]! - (double)beat!["time_s"]!) < 0.1
                        && (string?)other["predicted"] == beats.Key)),
                0.8 * beats.Count(),
                beats.Count());
        }

        Assert.Contains(found, beat => (string?)beat!["predicted"] == "V" && beat["symbol"] is null);
    }

    [Theory]
    [InlineData("flipped", "damaged")]
    [InlineData("cut", "damaged")]
    [InlineData("newer", "has format version 9")]
    [InlineData("features", "method version 99")]
    [InlineData("classes", "damaged")]
    [InlineData("recording", "not a model")]
    [InlineData("absent", "no such model")]
    public async Task A_model_that_cannot_be_trusted_is_refused(string fault, string reason)
    {
        var path = await Classic;
        var (bytes, model) = (File.ReadAllBytes(path), ExportedModel.Read(path));
        switch (fault)
        {
            case "flipped":
                bytes[^20] ^= 1;
                File.WriteAllBytes(path, bytes);
                break;
            case "cut":
                File.WriteAllBytes(path, bytes[..^100]);
                break;
            case "newer":
                bytes[4] = 9;
                File.WriteAllBytes(path, [.. bytes[..^8], .. BitConverter.GetBytes(XxHash3.HashToUInt64(bytes.AsSpan(..^8)))]);
                break;
            case "features":
                (model with { Card = model.Card with { Versions = model.Card.Versions with { Features = 99 } } }).Write(path);
                break;
            case "classes":
                (model with { Card = model.Card with { Classes = ["one"] } }).Write(path);
                break;
            default:
                path = fault == "recording" ? exports.Recording(1) : exports.Folder["absent.model"];
                break;
        }

        var result = await Cli.RunAsync("predict", path, exports.Recording(0));

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(reason, result.Error, StringComparison.Ordinal);
    }

    private static async Task<double> ScoreAsync(string model, params string[] more) =>
        (double)(await Cli.RunAsync(["predict", model, "--json", .. more])).Json[0]!["score_neuropathy"]!;
}
