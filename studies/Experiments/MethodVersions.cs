using Biosweep.Learning.Models;
using Biosweep.Signals.Beats;
using Biosweep.Signals.Features;

namespace Biosweep.Studies.Experiments;

/// <summary>The version of every method that decides a result. Each rises when its output for some input changes.</summary>
/// <param name="Features">The features' values.</param>
/// <param name="Rows">Which rows a recording gives, and the facts that are kept with them.</param>
/// <param name="Fitting">What a job does around its model, such as scaling and inner folds.</param>
/// <param name="Models">Each model's, by name.</param>
/// <param name="Detector">The beat detector's. A model that was fitted with an earlier one still predicts.</param>
internal sealed record MethodVersions(
    int Features, int Rows, int Fitting, IReadOnlyDictionary<string, int> Models, int Detector = 1)
{
    /// <summary>This program's.</summary>
    public static MethodVersions Current { get; } = new(
        FeatureExtractor.Version,
        Rows: 2,
        Fitting: 1,
        ModelCatalogue.All.ToDictionary(model => model.Name, model => model.Version),
        BeatDetector.Version);

    /// <summary>Those of the first release, the only one that kept no record of them.</summary>
    public static MethodVersions FirstRelease => new(
        Features: 1, Rows: 1, Fitting: 1, Current.Models.Keys.ToDictionary(name => name, name => name == "knn" ? 2 : 1));

    /// <summary>Whether this program would compute the same results.</summary>
    public bool AreCurrent() =>
        this with { Models = Current.Models } == Current
        && Models.All(model => Current.Models.GetValueOrDefault(model.Key) == model.Value);

    /// <summary>The same without the models that the study does not use.</summary>
    public MethodVersions For(Study study) => this with
    {
        Models = study.Models.Select(grid => grid.Model).Distinct().ToDictionary(name => name, Models.GetValueOrDefault),
    };

    public override string ToString() => $"features {Features}, detector {Detector}, rows {Rows}, fitting {Fitting}, "
        + string.Join(", ", Models.Select(model => $"{model.Key} {model.Value}"));
}
