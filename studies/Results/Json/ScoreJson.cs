using System.Text.Json;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Results.Json;

/// <summary>Writes scores, as fractions. A ratio with nothing under it is null.</summary>
internal static class ScoreJson
{
    /// <summary>Writes the properties <c>pooled</c> and <c>sites</c>.</summary>
    public static void Write(Utf8JsonWriter json, SiteScores scores)
    {
        Write(json, "pooled", scores.Pooled);
        json.WriteStartObject("sites");
        foreach (var site in scores.Sites)
        {
            Write(json, site.Site, site.Score);
        }

        json.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter json, string name, Score score)
    {
        var matrix = score.Confusion;
        json.WriteStartObject(name);
        json.WriteStartArray("confusion");
        for (var truth = 0; truth < matrix.Classes; truth++)
        {
            json.WriteStartArray();
            for (var predicted = 0; predicted < matrix.Classes; predicted++)
            {
                json.WriteNumberValue(matrix[truth, predicted]);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteNumberOrNull("accuracy", matrix.Accuracy);
        json.WriteNumberOrNull("baseline_accuracy", matrix.Baseline.Accuracy);
        json.WriteNumberOrNull("balanced_accuracy", matrix.BalancedAccuracy);
        json.WriteNumberOrNull("macro_f1", matrix.MacroF1);
        json.WriteNumberOrNull("auc", score.Auc);
        ByClass(json, "sensitivity", matrix.Classes, label => Value(json, matrix.Sensitivity(label)));
        ByClass(json, "specificity", matrix.Classes, label => Value(json, matrix.Specificity(label)));
        ByClass(json, "precision", matrix.Classes, label => Value(json, matrix.Precision(label)));
        ByClass(json, "f1", matrix.Classes, label => Value(json, matrix.F1(label)));
        json.WriteNumber("subjects", score.Subjects);
        if (score.Intervals is { } intervals)
        {
            Write(json, intervals);
        }

        json.WriteEndObject();
    }

    // Scripts may take every entry of "intervals" for a pair of numbers, so the classes' own stand beside it.
    private static void Write(Utf8JsonWriter json, Intervals intervals)
    {
        json.WriteStartObject("intervals");
        Named("accuracy", intervals.Accuracy);
        Named("balanced_accuracy", intervals.BalancedAccuracy);
        Named("macro_f1", intervals.MacroF1);
        Named("auc", intervals.Auc);
        json.WriteEndObject();
        json.WriteStartObject("class_intervals");
        ByClass(json, "sensitivity", intervals.Sensitivity.Count, label => Value(json, intervals.Sensitivity[label]));
        ByClass(json, "specificity", intervals.Specificity.Count, label => Value(json, intervals.Specificity[label]));
        ByClass(json, "precision", intervals.Precision.Count, label => Value(json, intervals.Precision[label]));
        json.WriteEndObject();

        void Named(string name, Interval? interval)
        {
            json.WritePropertyName(name);
            Value(json, interval);
        }
    }

    private static void ByClass(Utf8JsonWriter json, string name, int classes, Action<int> write)
    {
        json.WriteStartArray(name);
        for (var label = 0; label < classes; label++)
        {
            write(label);
        }

        json.WriteEndArray();
    }

    private static void Value(Utf8JsonWriter json, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private static void Value(Utf8JsonWriter json, Interval? interval)
    {
        if (interval is null)
        {
            json.WriteNullValue();
            return;
        }

        json.WriteStartArray();
        json.WriteNumberValue(interval.Low);
        json.WriteNumberValue(interval.High);
        json.WriteEndArray();
    }
}
