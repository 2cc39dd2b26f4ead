using System.Text.Json.Serialization;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Biosweep.Studies.Results.Json;

/// <summary>The results by record. Every list of ratios is by class.</summary>
internal sealed record RecordsJson(RatesJson Gross, RatesJson Average, IEnumerable<RecordJson> Records)
{
    public static RecordsJson Of(RecordScores scores, Study study)
    {
        return new(
            ByClass(scores.Gross),
            ByClass(scores.Average),
            from record in scores.Records
            let matrix = record.Confusion
            let rates = ByClass(label => ClassRates.Of(matrix, label))
            select new RecordJson(
                record.Recording.Site, record.Recording.Subject, record.Recording.File, ScoreJson.Cells(matrix),
                ScoreJson.MissedOf(matrix, study), ScoreJson.ExtraOf(matrix, study),
                rates.Sensitivity, rates.PositivePredictivity, rates.FalsePositiveRate));

        RatesJson ByClass(Func<int, ClassRates> ratesOf)
        {
            var all = Enumerable.Range(0, scores.Pooled.Classes).Select(ratesOf).ToList();
            return new(
                all.ConvertAll(one => one.Sensitivity),
                all.ConvertAll(one => one.PositivePredictivity),
                all.ConvertAll(one => one.FalsePositiveRate));
        }
    }
}

internal sealed record RatesJson(List<double?> Sensitivity, List<double?> PositivePredictivity, List<double?> FalsePositiveRate);

internal sealed record RecordJson(
    string Site, string Subject, string File, int[][] Confusion,
    [property: JsonIgnore(Condition = WhenWritingNull)] int[]? Missed,
    [property: JsonIgnore(Condition = WhenWritingNull)] int[]? Extra,
    List<double?> Sensitivity, List<double?> PositivePredictivity, List<double?> FalsePositiveRate);
