using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Sections;

/// <summary>Whether the same procedure does as well with shuffled labels.</summary>
internal static class ChanceSection
{
    public static Section Of(ExperimentResults results) => new("chance", "Chance", Blocks(results, 0));

    public static IReadOnlyList<Block> Blocks(ExperimentResults results, int index) =>
        results.Tasks[index] is not { Headline.Chance: { } chance } task ? [] :
        [
            new Paragraph($"{chance.Sentence(task.Metric)} A small p says that the features tell something of the labels, not "
                + "that they tell enough, nor why: a confound gives one too."),
            PermutationFigure.Of(results, index, chance),
        ];
}
