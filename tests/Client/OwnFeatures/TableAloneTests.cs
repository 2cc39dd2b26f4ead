using System.Text.RegularExpressions;
using Biosweep.Tests.Client.Reports;
using Biosweep.Tests.Client.Studies;
using static Biosweep.Tests.Client.OwnFeatures.Desk;

namespace Biosweep.Tests.Client.OwnFeatures;

/// <summary>Studies that read no signal. None of their recordings exists.</summary>
public sealed class TableAloneTests : IDisposable
{
    private const string Alone = "tables: { own: own.csv }\nfeatures: own\n";
    private const string Listed = "data: [{ recordings: listed.csv }]\n" + Alone;

    private readonly Desk _desk = new();

    public TableAloneTests()
    {
        _desk.Write("own.csv", Table());
        _desk.Write("listed.csv", Regex.Replace(Table(), "(?m),[^,]*,[^,]*$", ""));
    }

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task A_table_runs_with_a_manifest_or_as_its_own_and_has_a_report()
    {
        var (listed, alone) = (await _desk.RunAsync(Listed), await _desk.RunAsync(Alone));
        _desk.Write("again.yaml", alone["provenance"]!["study"]!.ToJsonString());
        var again = (await _desk.DoAsync("run", _desk.Clinic.Folder["again.yaml"], "--json")).Json;
        var page = await ReportPage.OfLastAsync(_desk.Clinic.Folder);

        Assert.Equal(20, (int)alone["data"]!["subjects"]!);
        Assert.Equal((Scores(listed), Scores(listed)), (Scores(alone), Scores(again)));
        Assert.Contains("features-own", page.Figures);
        Assert.DoesNotContain("Hz", page.Methods);
        Assert.True(
            SchemaTests.Accepts(Alone + "models: [lda]") && SchemaTests.Accepts(alone["provenance"]!["study"]!.ToJsonString()));
    }

    [Theory]
    [InlineData(",", ";", @"(\d)\.(\d)", "$1,$2")]
    [InlineData(",", "\t", "^", "Features of 2024\n\n")]
    [InlineData("file,subject,label", "File,Subject ID,Class", "\n", "\r\n")]
    [InlineData("file,", "", @"p\d+\.hea,", "")]
    public async Task A_table_gives_the_same_values_however_it_is_saved(
        string old, string text, string pattern, string replacement)
    {
        _desk.Write("own.csv", Regex.Replace(Table().Replace(old, text), pattern, replacement));

        await _desk.RunAsync(Alone);

        Assert.Equal(["0 0", "2.05 13", "0.6 9"], (await _desk.FeaturesAsync()).Take(3).Select(line =>
            $"{line["own.x"]} {line["own.y"]}"));
    }

    [Fact]
    public async Task A_column_that_says_where_a_line_comes_from_is_no_feature()
    {
        _desk.Write("own.csv", Table(i => $",{i / 5},{i},note {i}", ",batch,Unnamed: 0,remark"));

        var run = await _desk.RunAsync(Alone + "split: { by: batch }");

        Assert.Equal(["own.x", "own.y"], (await _desk.FeaturesAsync())[0].Keys.Where(name => name.Contains('.')));
        Assert.Contains("remark", Assert.Single(Warnings(run, "columns")));
    }

    [Fact]
    public async Task A_column_never_takes_the_results_of_a_normalised_feature_with_its_values()
    {
        // The class adds 1, which only normalising brings out from among the batches' steps of 10.
        _desk.Write("own.csv", Table(i => $",{i / 4},{(i / 4 * 10) + (i % 2)}", ",batch,size"));

        var plain = await _desk.RunAsync("tables: { own: own.csv }\nfeatures: column.size");
        var normalised = await _desk.RunAsync("tables: { own: own.csv }\nfeatures: own.size\nnormalise: batch");
        var column = await _desk.RunAsync("tables: { own: own.csv }\nfeatures: column.size\nnormalise: batch");

        Assert.NotEqual(Scores(plain), Scores(normalised));
        Assert.Equal(Scores(plain), Scores(column));
    }

    [Fact]
    public async Task A_feature_that_gives_the_label_away_is_named()
    {
        _desk.Write("own.csv", Table(i => $",{i % 2},{(i % 2 == 0 ? "left" : "right")}", ",target,ward"));

        var run = await _desk.RunAsync("tables: { own: own.csv }\nfeatures: [own, column.ward]");

        Assert.StartsWith("column.ward and own.target each tell the classes apart alone", Assert.Single(Warnings(run, "leak")));
    }

    [Fact]
    public async Task Recordings_with_the_same_values_are_named()
    {
        const string Values = ",0.11,0.22,0.33,0.44,0.55";
        _desk.Write("own.csv", Table(i => Values, ",a,b,c,d,e") + $"\ncopy.hea,other,myopathy,0.60,9{Values}");

        Assert.Contains(": copy.hea = p02.hea.", Assert.Single(Warnings(await _desk.RunAsync(Alone), "duplicate")));
    }

    [Fact]
    public async Task A_columns_categories_are_indicators_and_its_blanks_are_filled_when_fitting()
    {
        _desk.Write("listed.csv", Table(i =>
            $",{(i == 1 ? "NA" : 30 + i)},{(i == 2 ? "" : i % 3 == 0 ? "M" : i == 4 ? "f" : "F")}", ",Age,sex"));

        var run = await _desk.RunAsync("data: [{ recordings: listed.csv }]\nfeatures: column.Age+column.sex+column.x");

        Assert.Equal(
            ["30 0 1", " 1 0", "32  ", "33 0 1", "34 1 0"],
            (await _desk.FeaturesAsync()).Take(5).Select(line =>
                $"{line["column.age"]} {line["column.sex=F"]} {line["column.sex=M"]}"));
        Assert.Equal(2, Warnings(run, "blanks").Length);
        Assert.Contains("filled in with the mean", (await ReportPage.OfLastAsync(_desk.Clinic.Folder)).Methods);
    }

    [Fact]
    public async Task A_table_that_no_feature_names_is_pointed_out()
    {
        var run = await _desk.RunAsync(
            "data: [{ recordings: listed.csv }]\ntables: { own: own.csv, new: own.csv }\nfeatures: own");

        Assert.Contains("The table new is not used, since nothing under 'features' names it.", Warnings(run, "columns"));
    }

    [Fact]
    public async Task Results_never_replace_the_table_that_the_study_read()
    {
        _desk.Write("features.csv", Table());
        await _desk.RunAsync("tables: { own: features.csv }\nfeatures: own");

        Assert.Equal(2, (await _desk.DoAsync("results", "last", "--csv", _desk.Clinic.Folder.Path)).Status);
        Assert.Equal(Table(), File.ReadAllText(_desk.Clinic.Folder["features.csv"]));
    }

    [Theory]
    [InlineData(Listed, "file,x\np00.hea,1\np01.hea,2 mV", "own.csv:3: 'own.x' is '2 mV'. A feature must be a plain number")]
    [InlineData(Listed, "file;x\np00.hea;1,250\np01.hea;2", "own.csv:2: 'own.x' is '1,250'")]
    [InlineData(Listed, "file,x\np00.hea,1\np01.hea,1e200", "own.csv:3: 'own.x' is '1e200'")]
    [InlineData(Listed, "file,x\np00.hea,1\np00.hea,2", "own.csv:3: This line and line 2 are both of 'p00.hea'")]
    [InlineData(Listed, "file,x\np00.hea,1\np00.hea,2\np01.hea,1\np01.hea,2", "The same holds for 1 more line (5).")]
    [InlineData(Listed, "file,x\np00,1", "No line is of a recording of the study. The table has 'p00'")]
    [InlineData(Listed, "file,site,x\np00.hea,south,1", "The table has 'p00.hea' of south")]
    [InlineData(Listed, "file,start_s,x\np00.hea,0,1\np01.hea,soon,1", "own.csv:3: 'start_s' is 'soon'")]
    [InlineData(Listed, "subject,x\npatient-00,1", "There is no column 'file'")]
    [InlineData(Listed, "file,x\np00.hea,high", "No column holds numbers")]
    [InlineData(Alone, "file,x\np00.hea,1", "There is no column 'subject'")]
    [InlineData("tables: { own: own.csv }\nfeatures: own.slop", "subject,slope\na,1", "Did you mean own.slope?")]
    [InlineData("tables: { own: own.csv }\nfeatures: own+classic", "file,x\na,1", "it needs 'data' as well")]
    [InlineData("tables: { classic: own.csv }\nfeatures: classic", "", "Give the table another name")]
    [InlineData("tables: { own: gone.csv }\nfeatures: own", "", "There is no table gone.csv")]
    [InlineData("data: [{ recordings: listed.csv }]\nfeatures: column.age", "", "no column age to use as a feature")]
    [InlineData("data: [{ recordings: listed.csv }]\nfeatures: column.label", "", "cannot be a feature")]
    [InlineData(Listed + "groups: [age]", "file,x\np00.hea,1", "no column age to group by")]
    [InlineData("data: [{ recordings: own.csv }]\nfeatures: column.age", "file,subject,label,age\na,a,x,1\nb,b,y,2\nc,c,y,90+",
        "but '90+' for c")]
    public async Task What_cannot_be_joined_is_refused(string study, string table, string message)
    {
        _desk.Write("own.csv", table);

        var run = await _desk.TryAsync(study, "--dry-run");

        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error);
    }
}
