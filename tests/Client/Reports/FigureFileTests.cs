using System.Globalization;
using System.Xml.Linq;
using Biosweep.Signals.Formats.Text;

namespace Biosweep.Tests.Client.Reports;

public sealed class FigureFileTests
{
    [Fact]
    public async Task Each_figure_of_the_page_is_written_with_the_numbers_of_the_results()
    {
        using var clinic = new Clinic();
        clinic.Record();
        var selected = (await Cli.RunAsync("run", clinic.Study(), "--json", "--workspace", clinic.Workspace))
            .Json["tasks"]![0]!["selected"]!["pooled"]!;

        var report = await Cli.RunAsync(
            "report", "last", "-o", clinic.Folder["r.html"], "--figures", clinic.Folder["figures"], "--workspace",
            clinic.Workspace);

        var names = new ReportPage(File.ReadAllText(report.Out.Trim())).Figures.Select((name, i) =>
            $"figure-{i + 1:00}-{name}").ToList();
        Assert.Equal(names.Select(name => $"{name}.svg"), Read("captions").Select(line => line["file"]));
        Assert.All(names, name => Assert.Equal("svg", XDocument.Load(clinic.Folder[$"figures/{name}.svg"]).Root!.Name.LocalName));
        Assert.All(names, name => Assert.NotEmpty(Read(name)));
        Assert.Equal(
            selected["confusion"]!.AsArray().SelectMany(row => row!.AsArray()).Select(count => $"{count}"),
            Read(names.First(name => name.EndsWith("-confusion", StringComparison.Ordinal))).Select(line => line["rows"]));
        var site = Read(names.First(name => name.EndsWith("-sites", StringComparison.Ordinal)))
            .First(line => line["mark"] == "point" && line["series"].StartsWith("Result", StringComparison.Ordinal));
        Assert.Equal(
            ("north", 100 * (double)selected["balanced_accuracy"]!),
            (site["y_name"], double.Parse(site["x"], CultureInfo.InvariantCulture)));

        List<Dictionary<string, string>> Read(string name) => TextTable.Read(clinic.Folder[$"figures/{name}.csv"]) is var rows
            ? [.. rows.Skip(1).Select(row => rows[0].Cells.Zip(row.Cells).ToDictionary())]
            : [];
    }
}
