using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Networks;

/// <summary>A multilayer perceptron. The first epochs of the longest training in a grid are the shorter ones.</summary>
internal sealed class MlpModel : Model
{
    private static readonly Parameter Hidden =
        Parameter.Whole("hidden", "The units in the hidden layer.", 1, Network.MostHidden, 10);
    private static readonly Parameter Epochs = Parameter.Whole("epochs", "The passes over the training rows.", 1, 100_000, 200);
    private static readonly Parameter Rate = Parameter.Real("rate", "The learning rate.", 0.000001, 1, 0.01);

    public override string Name => "mlp";

    internal override string Summary => "A neural network with one hidden layer, trained by gradient descent with momentum.";

    internal override string MethodsPhrase => "perceptrons with one hidden ReLU layer on standardised features";

    internal override bool Standardises => true;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Hidden, Epochs, Rate];

    internal override double Cost(GridPoint[] points, FitSize size) =>
        size.Train * points.Max(point => Epochs.WholeAt(point))
        * (30 + Hidden.WholeAt(points[0]) * (size.Columns + size.Classes) / 4);

    internal override Scorer Read(ModelReader reader, int columns, int classes) => Network.Read(reader, columns, classes);

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        Start(training, point, options).After(Epochs.WholeAt(point));

    private protected override bool Shares(GridPoint first, GridPoint second) =>
        Hidden.WholeAt(first) == Hidden.WholeAt(second) && Rate.NumberAt(first) == Rate.NumberAt(second);

    private protected override Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options)
    {
        var trainer = Start(training, points[0], options);
        return InRisingOrder(points, Epochs, point =>
            new(trainer.After(Epochs.WholeAt(point)).Score(test, options.Workers), null));
    }

    private static SgdTrainer Start(TrainingSet training, GridPoint point, FitOptions options) =>
        new(training, Hidden.WholeAt(point), Rate.NumberAt(point), options);
}
