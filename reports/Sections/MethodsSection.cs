using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Biosweep.Reports.Methods;
using Biosweep.Reports.Page;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Reports.Sections;

/// <summary>What was run, in words for a paper, and what it takes to run it again.</summary>
internal static class MethodsSection
{
    public static Section Of(ExperimentResults results)
    {
        var (submission, times) = (results.Experiment.Submission, results.Experiment.Times);
        IEnumerable<string> sentences =
        [
            .. DataSentences.Of(results),
            submission.Study.ReadsSignals ? SignalSentences.Of(results) : "No signal was read: the features were supplied.",
            .. RowSentences.Of(results), .. ModelSentences.Of(results), .. ColumnSentences.Of(results),
            .. EvaluationSentences.Of(results),
        ];
        var finished = times.Finished.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        return new(
            "methods",
            "Methods",
            [
                new Paragraph(string.Join(' ', sentences), "methods"),
                new Heading("Provenance"),
                new Table(
                    "sources",
                    $"Experiment {submission.Id}, finished {finished} UTC, with biosweep {submission.Version}.",
                    [TableColumn.Words("Site"), TableColumn.Words("Source"), TableColumn.Words("SHA-256")],
                    [
                        .. submission.Sources.Select(source => new Cell[]
                        {
                            source.Site,
                            source.Dataset is null ? "local manifest" : $"{source.Dataset}, version {source.Version}",
                            source.Hash,
                        }),
                        .. (submission.Files ?? []).Select(table => new Cell[] { "-", Bare(table.Name), table.Hash }),
                    ]),
                .. Fold.Of("The study, with every default filled in", [new Code(Resolved(submission.Study))]),
            ]);
    }

    // A report is made to be passed on, and a path's folders may name a person or a machine.
    [return: NotNullIfNotNull(nameof(path))]
    private static string? Bare(string? path) => path?.Split('/', '\\')[^1];

    // A line for each key, which makes it a study file again.
    private static string Resolved(Study study)
    {
        study = study with
        {
            Data =
                [.. study.Data.Select(data => data with { Recordings = Bare(data.Recordings), Subjects = Bare(data.Subjects) })],
            Tables = study.Tables?.ToDictionary(table => table.Key, table => Bare(table.Value)),
        };
        var readable = new JsonSerializerOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        var keys = JsonObject.Create(StudyJson.ElementOf(study))!;
        return string.Join('\n', keys.Select(key => $"{key.Key}: {key.Value!.ToJsonString(readable)}"));
    }
}
