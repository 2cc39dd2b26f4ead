using Biosweep.Learning.Models.Networks;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>Multinomial logistic regression, by ML.NET's L-BFGS maximum entropy trainer.</summary>
internal sealed class LogisticModel : Model
{
    private static readonly Parameter L2 = Parameter.Real("l2", "The penalty on large weights.", 0, 1_000_000, 1);

    public override string Name => "logistic";

    internal override string Summary => "ML.NET's multinomial logistic regression on standardised columns.";

    internal override string MethodsPhrase => "ML.NET's multinomial logistic regression";

    internal override bool Standardises => true;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [L2, ClassWeights.Parameter];

    internal override double Cost(GridPoint[] points, FitSize size) =>
        points.Length * (5e6 + 50 * size.Train * size.Classes * (30 + size.Columns));

    internal override Scorer Read(ModelReader reader, int columns, int classes) => Network.Read(reader, columns, classes);

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options)
    {
        var examples = new WeightedExamples(training, point);
        var layer = new Layer(new(examples.Classes, examples.Columns + 1));
        if (examples.Classes > 1)
        {
            var drawn = examples.Draw(options.Seed);
            options.Workers.For(1, _ => layer = Trainers.MaximumEntropy(drawn, examples.Classes, L2.NumberAt(point)));
        }

        return new Network(null, layer);
    }
}
