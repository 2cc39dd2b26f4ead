using Biosweep.Learning.Models.Networks;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>Multinomial logistic regression, by ML.NET's L-BFGS maximum entropy trainer.</summary>
internal sealed class LogisticModel : Model
{
    private static readonly Parameter L2 = Parameter.Real("l2", "The penalty on large weights.", 0, 1_000_000, 1);

    public override string Name => "logistic";

    internal override string Summary => "ML.NET's multinomial logistic regression on standardised columns.";

    internal override IReadOnlyList<Parameter> Parameters { get; } = [L2, ClassWeights.Parameter];

    internal override Scorer Read(ModelReader reader, int columns, int classes) => Network.Read(reader, columns, classes);

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options)
    {
        var lesson = new Lesson(training, point);
        var layer = new Layer(new(lesson.Classes, lesson.Columns + 1));
        if (lesson.Classes > 1)
        {
            var examples = lesson.Examples(options.Seed);
            options.Workers.For(1, _ => layer = Trainers.MaximumEntropy(examples, lesson.Classes, L2.NumberAt(point)));
        }

        return new Network(lesson.Scale, null, layer);
    }
}
