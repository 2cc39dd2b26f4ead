using Biosweep.Learning.Models.Discriminants;
using Biosweep.Learning.Models.MLNet;
using Biosweep.Learning.Models.Neighbours;
using Biosweep.Learning.Models.Networks;
using Biosweep.Learning.Models.SupportVectors;
using Biosweep.Learning.Models.Templates;
using Biosweep.Learning.Models.Trees;

namespace Biosweep.Learning.Models;

/// <summary>Every model that a study can name.</summary>
public static class ModelCatalogue
{
    /// <summary>The models, in the order in which help lists them.</summary>
    public static IReadOnlyList<Model> All { get; } =
    [
        ForestModel.Forest,
        ForestModel.Bagging,
        new KnnModel(),
        new PnnModel(),
        new MlpModel(),
        new LdaModel(),
        new SvmModel(),
        new TemplatesModel(),
        new FastForestModel(),
        new FastTreeModel(),
        new LogisticModel(),
    ];

    /// <summary>The model with exactly this name, or null.</summary>
    public static Model? Find(string name) => All.FirstOrDefault(model => model.Name == name);
}
