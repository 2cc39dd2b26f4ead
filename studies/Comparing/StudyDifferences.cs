using System.Text.Json;
using System.Text.Json.Nodes;
using Biosweep.Studies.Results;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Comparing;

/// <summary>Finds what differs between experiments: keys of their studies, and the data that those named.</summary>
internal static class StudyDifferences
{
    private const int HashDigits = 12;

    public static List<StudyDifference> Of(IReadOnlyList<FinishedExperiment> experiments)
    {
        var studies = experiments.Select(one => Keys("", StudyJson.ElementOf(one.Submission.Study))
            .Append(new("data_hashes", HashesOf(one)))
            .ToDictionary()).ToList();
        return
        [
            .. from key in studies.SelectMany(study => study.Keys).Distinct()
               let values = studies.ConvertAll(study => study.TryGetValue(key, out var value) ? value : default(JsonElement?))
               where key != "name" && values.DistinctBy(value => value?.GetRawText()).Count() > 1
               select new StudyDifference(key, values),
        ];
    }

    // Goes into maps and into the sources of data. Any other list is one value.
    private static IEnumerable<KeyValuePair<string, JsonElement>> Keys(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object =>
            value.EnumerateObject().SelectMany(key => Keys(path.Length == 0 ? key.Name : $"{path}.{key.Name}", key.Value)),
        JsonValueKind.Array when path == "data" =>
            value.EnumerateArray().SelectMany((source, i) => Keys(Sentence.Of($"{path}.{i + 1}"), source)),
        _ => [new(path, value)],
    };

    // The same keys name other recordings once a manifest has changed.
    private static JsonElement HashesOf(FinishedExperiment experiment) => JsonElement.Parse(
        new JsonArray([.. experiment.Submission.Sources.Select(source =>
            (JsonNode)source.Hash[..Math.Min(HashDigits, source.Hash.Length)])]).ToJsonString());
}
