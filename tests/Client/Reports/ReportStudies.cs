namespace Biosweep.Tests.Client.Reports;

/// <summary>
/// Synthetic studies that call for every figure, with names that markup, spreadsheets and OxyPlot would misread.
/// </summary>
internal static class ReportStudies
{
    public static readonly string[] Classes = ["<script>", "=SUM(A1)", "біль"];

    public static readonly string[] Sites = ["north", "south"];

    public static readonly string[] EmgFigures =
    [
        "flow", "confusion", "roc", "sites", "confusion-by-site", "feature-choices", "parameter-forest-trees",
        "parameter-forest-weights", "parameter-knn-k", "parameter-pnn-spread", "importance", "features-entropy",
        "features-geometry", "features-sodp", "signal", "entropy-scale", "entropy-time",
        "amplitude-histogram", "half-waves", "difference-plot",
    ];

    public static readonly string[] BeatFigures =
    [
        "flow", "confusion", "roc", "subjects", "sites", "confusion-by-site", "feature-choices", "parameter-templates-method",
        "parameter-templates-iterations", "parameter-templates-cluster_size", "features-shape", "features-rhythm", "signal",
        "template-families", "template-cluster",
    ];

    public const string EmgSweep = """
        features: [sodp25, entropy4+geometry]
        split: { by: site }
        models:
          - forest: { trees: [5, 10], weights: [none, balanced] }
          - knn: { k: [1, 3] }
          - pnn: { spread: [0.5, 2] }
        """;

    public const string BeatSweep = """
        features: [shape, rhythm]
        split: { by: site }
        models:
          - templates: { method: corrective, iterations: [1, 2] }
          - templates: { method: [kmeans, stride], cluster_size: [3, 6] }
        """;

    /// <summary>Writes 24 recordings of 1 s, and a study of them that goes on with <paramref name="settings"/>.</summary>
    public static string Emg(TempFolder folder, string settings)
    {
        var rows = Enumerable.Range(0, 24).Select(i =>
        {
            Synthetic.Emg(folder[$"emg{i}.hea"], i % 3, seed: i);
            return $"emg{i}.hea,p{i},{Classes[i % 3]},{Sites[i % 2]}\n";
        });
        return Study(folder, "file,subject,label,site\n" + string.Concat(rows), settings);
    }

    /// <summary>Likewise for four annotated ECGs.</summary>
    public static string Beats(TempFolder folder, string settings)
    {
        var rows = Enumerable.Range(0, 4).Select(i =>
        {
            Synthetic.Ecg(folder[$"ecg{i}.hea"], seed: i, seconds: 240);
            return $"ecg{i}.hea,p{i},{Sites[i % 2]}\n";
        });
        return Study(folder, "file,subject,site\n" + string.Concat(rows), $$"""
            beats: { per_class: 20 }
            classes: { "{{Classes[0]}}": [N], "{{Classes[1]}}": [A], "{{Classes[2]}}": [V] }
            {{settings}}
            """);
    }

    // The manifest is named by its full path, which a report must not repeat.
    private static string Study(TempFolder folder, string manifest, string settings) => folder.Write("study.yaml", $"""
        name: "</title><img src=x>"
        data:
          - recordings: '{folder.Write("recordings.csv", manifest)}'
        {settings}
        """);
}
