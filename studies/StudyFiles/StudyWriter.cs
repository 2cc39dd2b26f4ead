using System.Text.Json;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Signals.Filters;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.StudyFiles;

/// <summary>Writes a study in the study file's own keys. JSON is YAML, so the output can be saved and run again.</summary>
internal static class StudyWriter
{
    public static void Write(Utf8JsonWriter json, Study study)
    {
        json.WriteStartObject();
        json.WriteString("name", study.Name);
        json.WriteList("data", study.Data, source => WriteSource(json, source));
        WriteSignal(json, study.Signal);
        if (study.Beats is { } beats)
        {
            json.WriteStartObject("beats");
            json.WriteNumber("before", beats.Before);
            json.WriteNumber("after", beats.After);
            WriteIfGiven(json, "per_class", study.BeatsPerClass);
            json.WriteEndObject();
        }

        json.WriteList("features", study.Features, json.WriteStringValue);
        if (study.Classes is { } classes)
        {
            json.WriteStartObject("classes");
            foreach (var (name, labels) in classes)
            {
                json.WriteList(name, labels, json.WriteStringValue);
            }

            json.WriteEndObject();
        }

        json.WriteBoolean("pairwise", study.Pairwise);
        WriteIfGiven(json, "screen", study.Screen);
        WriteSplit(json, study.Split);
        json.WriteString("select", study.Nested ? "nested" : StudyKeys.None);
        json.WriteNumber("seed", study.Seed);
        json.WriteList("models", study.Models, grid => WriteGrid(json, grid));
        json.WriteEndObject();
    }

    /// <summary>A parameter's value: a number, a word, or a map from class to number.</summary>
    public static void WriteValue(Utf8JsonWriter json, Setting setting)
    {
        if (setting.Number is { } number)
        {
            json.WriteNumberValue(number);
        }
        else if (setting.ByClass is { } weights)
        {
            json.WriteStartObject();
            foreach (var (name, weight) in weights)
            {
                json.WriteNumber(name, weight);
            }

            json.WriteEndObject();
        }
        else
        {
            json.WriteStringValue(setting.Word);
        }
    }

    private static void WriteSource(Utf8JsonWriter json, DataSource source)
    {
        json.WriteStartObject();
        json.WriteString(source.Dataset is null ? "recordings" : "dataset", source.Dataset ?? source.Recordings);
        if (source.Site is not null)
        {
            json.WriteString("site", source.Site);
        }

        if (source.Where.Count > 0)
        {
            json.WriteStartObject("where");
            foreach (var (column, values) in source.Where)
            {
                json.WriteList(column, values, json.WriteStringValue);
            }

            json.WriteEndObject();
        }

        json.WriteList("channels", source.Channels, channel => WriteValue(json, new("channel", channel.Number, channel.Name)));
        json.WriteEndObject();
    }

    private static void WriteSignal(Utf8JsonWriter json, SignalRecipe signal)
    {
        json.WriteStartObject("signal");
        json.WriteNumber("start", signal.Start);
        WriteIfGiven(json, "duration", signal.Duration);
        if (signal.Band is { } band)
        {
            json.WriteList("band", [band.Low, band.High], json.WriteNumberValue);
        }
        else
        {
            json.WriteString("band", StudyKeys.None);
        }

        WriteIfGiven(json, "notch", signal.Notch);
        json.WritePropertyName("resample");
        WriteValue(json, new("resample", signal.Resample, StudyKeys.None));
        WriteIfGiven(json, "window", signal.Window);
        WriteIfGiven(json, "step", signal.Step);
        json.WriteEndObject();
    }

    private static void WriteSplit(Utf8JsonWriter json, SplitRule split)
    {
        json.WriteStartObject("split");
        if (split.Within is { } within)
        {
            json.WriteString("within", "recording");
            json.WriteNumber("train", within.Train);
            json.WriteNumber("test", within.Test);
        }
        else
        {
            json.WriteString("by", split.By);
            if (split.Test is { } test)
            {
                json.WriteList("test", test, json.WriteStringValue);
            }

            WriteIfGiven(json, "folds", split.Folds);
            json.WriteBoolean("shared_subjects", split.SharedSubjects);
        }

        json.WriteEndObject();
    }

    // A grid is the product of its lists, so each key's different values, in order, are the list that was written.
    private static void WriteGrid(Utf8JsonWriter json, ModelGrid grid)
    {
        json.WriteStartObject();
        json.WriteStartObject(grid.Model);
        foreach (var axis in grid.Points.SelectMany(point => point.Settings).GroupBy(setting => setting.Name))
        {
            json.WriteList(axis.Key, axis.DistinctBy(setting => setting.Text), setting => WriteValue(json, setting));
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteIfGiven(Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(key, number);
        }
    }
}
