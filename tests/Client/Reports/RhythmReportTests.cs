using System.Text.RegularExpressions;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Reports;

public sealed class RhythmReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_strip_shows_each_of_its_beats_and_a_silent_one_shows_none()
    {
        var strips = new Dictionary<string, Recording>();
        var rows = Enumerable.Range(0, 12).Select(i =>
        {
            var strip = RhythmSimulator.Simulate(HeartRhythm.AtrialFibrillation, 128, 10, person: i);
            var silent = new Channel("ECG", "mV", 128, Samples.From(new double[1280 + i]));
            WfdbWriter.Write(_folder[$"s{i}.hea"], strips[$"s{i}"] = i % 2 == 0 ? strip : new([silent]));
            return $"s{i}.hea,p{i},{(i % 2 == 0 ? "irregular" : "silent")}\n";
        });
        _folder.Write("recordings.csv", "file,subject,label\n" + string.Concat(rows));

        var page = await ReportPage.OfAsync(_folder, _folder.Write("study.yaml", """
            data: [{ recordings: recordings.csv }]
            features: hrv.rmssd
            models: [{ knn: { k: 1 } }]
            """));

        var (figure, poincare) = (page.Figure("signal"), page.Figure("poincare"));
        var beats = strips[Regex.Match(figure, @">(s\d+)\.hea").Groups[1].Value].Annotations!.Count;
        Assert.Contains($": {beats} annotated beats<", figure, StringComparison.Ordinal);
        Assert.Contains(": 0 detected beats<", figure, StringComparison.Ordinal);
        Assert.Equal(beats, Regex.Count(figure, @"\dz"));
        Assert.Equal(beats - 2, Regex.Count(poincare, @"\dh0"));
        Assert.Contains("Too few beats", poincare, StringComparison.Ordinal);
        Assert.Contains(
            "annotated ones in 6 recordings, and were detected automatically in 6 others",
            page.Methods,
            StringComparison.Ordinal);
    }
}
