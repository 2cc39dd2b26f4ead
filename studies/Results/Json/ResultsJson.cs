using System.Text.Json;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Results.Json;

/// <summary>The results as JSON. All that may differ between two runs of a study is in <c>id</c> and <c>provenance</c>.</summary>
internal static class ResultsJson
{
    public static void Write(Utf8JsonWriter json, ExperimentResults results)
    {
        var (submission, plan) = (results.Experiment.Submission, results.Experiment.Plan);
        json.WriteStartObject();
        json.WriteString("id", submission.Id);
        json.WriteString("name", submission.Study.Name);
        json.WriteStartObject("data");
        WriteSize(json, results.Size);
        json.WriteNumber("dropped_rows", plan.DroppedRows);
        json.WriteEndObject();
        json.WriteObjects("tasks", results.Tasks, task => WriteTask(json, task, results.PatientSpecific));
        json.WriteExclusions(plan.Excluded);
        json.WriteNotices("warnings", results.Warnings);
        json.WriteObjects("quality", plan.Recordings.Where(recording => recording.Facts.Quality.Count > 0), recording =>
        {
            json.WriteString("site", submission.Recordings[recording.Index].Site);
            json.WriteString("file", submission.Recordings[recording.Index].File);
            json.WriteNotices("flaws", recording.Facts.Quality);
        });
        json.WritePropertyName("provenance");
        Provenance.Write(json, results.Experiment);
        json.WriteEndObject();
    }

    private static void WriteTask(Utf8JsonWriter json, TaskResults task, bool patientSpecific)
    {
        json.WriteList("classes", task.Classes, json.WriteStringValue);
        json.WriteBoolean("patient_specific", patientSpecific);
        json.WriteStartObject("tested");
        WriteSize(json, task.Tested.Size);
        json.WriteEndObject();
        json.WriteObjects("trials", task.Trials, trial => WriteTrial(json, trial));
        if (task is not { Headline: { } headline, Best: { Scores: { } bestScores } best })
        {
            return;
        }

        var baseline = headline.Scores.Pooled.Confusion.Baseline;
        json.WriteStartObject("baseline");
        json.WriteString("class", task.Classes[baseline.LargestClass]);
        json.WriteNumberOrNull("accuracy", baseline.Accuracy);
        json.WriteNumberOrNull("balanced_accuracy", baseline.BalancedAccuracy);
        json.WriteEndObject();

        json.WriteStartObject("best");
        WriteIdentity(json, best);
        json.WriteBoolean("optimistic", task.BestIsOptimistic);
        if (headline.Nested)
        {
            json.WriteNumberOrNull("gap", task.Gap);
            ScoreJson.Write(json, bestScores);
            json.WriteEndObject();
            json.WriteStartObject("selected");
            json.WriteObjects("choices", headline.Choices, choice =>
            {
                json.WriteString("split", choice.Split);
                WriteIdentity(json, choice.Trial);
                json.WriteNumberOrNull("inner_balanced_accuracy", choice.Merit);
            });
        }

        // The open object is now the headline, whichever that is.
        ScoreJson.Write(json, headline.Scores);
        if (headline.Vote is { } vote)
        {
            ScoreJson.Write(json, "subject_vote", vote);
        }

        json.WriteEndObject();
        json.WriteString("headline", headline.Nested ? "selected" : "best");
    }

    private static void WriteTrial(Utf8JsonWriter json, TrialResults trial)
    {
        WriteIdentity(json, trial);
        if (trial.Scores is null)
        {
            json.WriteString("failed", trial.Failure);
            return;
        }

        ScoreJson.Write(json, trial.Scores);
        json.WriteBoolean("ties_with_best", trial.TiesWithBest);
        if (trial.Importance.Count > 0)
        {
            json.WriteStartObject("importance");
            foreach (var feature in trial.Importance)
            {
                json.WriteNumber(feature.Feature, feature.Share);
            }

            json.WriteEndObject();
        }
    }

    private static void WriteIdentity(Utf8JsonWriter json, TrialResults trial)
    {
        json.WriteNumber("trial", trial.Number);
        json.WriteString("model", trial.Trial.Model);
        json.WriteString("features", trial.Trial.Features);
        json.WriteStartObject("parameters");
        foreach (var setting in trial.Trial.Point.Settings)
        {
            json.WritePropertyName(setting.Name);
            StudyWriter.WriteValue(json, setting);
        }

        json.WriteEndObject();
    }

    private static void WriteSize(Utf8JsonWriter json, DataSize size)
    {
        json.WriteNumber("rows", size.Rows);
        json.WriteNumber("recordings", size.Recordings);
        json.WriteNumber("subjects", size.Subjects);
        json.WriteNumber("sites", size.Sites);
    }
}
