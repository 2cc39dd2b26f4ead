using System.Globalization;
using System.Text;
using Biosweep.Client.Output;
using Biosweep.Reports.Tables;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Parquet;
using Biosweep.Signals.Formats.Text;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Microsoft.VisualBasic.FileIO;

namespace Biosweep.Tests.Client.Results;

public sealed class ResultsCsvTests : IDisposable
{
    private static readonly Bench Study = Bench.Of(18, rows: 2, classes: 3).With(study => study with { Pairwise = true });

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_predictions_add_up_to_the_headline_and_join_the_features_by_row()
    {
        var results = await WriteAsync(Study);

        var (predictions, features) = (Read("predictions.csv"), Read("features.csv").ToDictionary(line => line["row"]));
        foreach (var task in results.Tasks)
        {
            var own = predictions.FindAll(line => line["task"] == string.Join(" vs ", task.Classes));
            Assert.Equal(
                task.Headline!.Scores.Pooled.Confusion.Accuracy,
                own.Average(line => line["class"] == line["predicted"] ? 1 : 0));
        }

        Assert.All(
            predictions,
            line => Assert.Equal((features[line["row"]]["file"], features[line["row"]]["class"]), (line["file"], line["class"])));
        Assert.Equal("", predictions[^1]["score_healthy"]);
        Assert.Equal(Study.Table[3, 1], Number(features["4"]["classic.mav"]));
        Assert.Equal("0.5", features["4"]["start_s"]);
    }

    [Fact]
    public async Task A_trial_has_a_line_in_each_task_and_a_parameter_has_a_column()
    {
        var results = await WriteAsync(Study);

        var trials = Read("trials.csv");
        Assert.Equal(12, trials.Count);
        Assert.Equal(("knn", "5", ""), (trials[1]["model"], trials[1]["k"], trials[1]["trees"]));
        Assert.Equal(
            results.Tasks[3].Trials[2].Scores!.Pooled.Confusion.Sensitivity(1),
            Number(trials[11]["sensitivity_myopathy"]));
        Assert.Equal(5, trials.Take(3).Sum(line => Number(line["splits_chosen"])));
    }

    [Fact]
    public async Task Labels_stay_text_and_only_tables_beyond_ASCII_get_a_byte_order_mark()
    {
        await WriteAsync(Study);
        Assert.All(Directory.GetFiles(_folder.Path), name => Assert.True(Ascii.IsValid(File.ReadAllBytes(_folder[name]))));

        await WriteAsync(Study with { Classes = ["<script>, \"x\"", "=SUM(A1)", "біль"] });
        Assert.All(
            Directory.GetFiles(_folder.Path),
            name => Assert.Equal(Encoding.UTF8.Preamble, File.ReadAllBytes(_folder[name]).AsSpan(0, 3)));
        Assert.Equal(["<script>, \"x\"", "'=SUM(A1)", "біль"], Read("features.csv").Select(line => line["class"]).Distinct());
        Assert.Equal("'=SUM(A1) vs біль", Read("trials.csv")[^1]["task"]);
    }

    [Fact]
    public async Task A_file_that_cannot_be_written_is_named()
    {
        Directory.CreateDirectory(_folder["features.csv"]);

        Assert.EndsWith("features.csv", (await Assert.ThrowsAsync<InputException>(() => WriteAsync(Study))).Problems[0].Place);
    }

    [Fact]
    public async Task Parquet_holds_what_the_CSV_holds()
    {
        await WriteAsync(Study);
        await WriteAsync(Study, TableFormat.Parquet);

        foreach (var name in (string[])["trials", "features", "predictions"])
        {
            using var file = SourceFile.Open(_folder[$"{name}.parquet"]);
            Assert.Equal(
                TextTable.Read(_folder[$"{name}.csv"]).Select(row => string.Join('|', row.Cells)),
                ParquetTable.Rows(file).Select(row => string.Join('|', row.Cells)));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private async Task<ExperimentResults> WriteAsync(Bench bench, TableFormat format = TableFormat.Csv)
    {
        var results = bench.Results();
        var files = ResultTables.Of(
            results, [new Dictionary<string, ValueTable> { ["classic"] = ValueTable.Of(bench.Table) }], format);
        await OutputFolder.SaveAsync(_folder.Path, files, inputs: null);
        return results;
    }

    private List<Dictionary<string, string>> Read(string name)
    {
        using var parser = new TextFieldParser(_folder[name]) { Delimiters = [","] };
        var (header, lines) = (parser.ReadFields()!, new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(header.Length, cells.Length);
            lines.Add(header.Zip(cells).ToDictionary());
        }

        return lines;
    }
}
