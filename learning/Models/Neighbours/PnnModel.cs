using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>The probabilistic neural network. One pass over the distances serves every spread.</summary>
internal sealed class PnnModel : Model
{
    private const double Narrowest = 0.001;
    private const double Widest = 1000;

    private static readonly Parameter Spread = Parameter.Real(
        "spread", "The distance, in standard deviations, at which a training row counts half.", Narrowest, Widest, 0.1);

    public override string Name => "pnn";

    internal override string Summary => "Every training row votes, with a weight that falls off as a bell curve of its distance.";

    internal override string MethodsPhrase => "probabilistic neural networks on standardised features";

    internal override string Disclosure => Discloses("the features of its training rows");

    internal override bool Standardises => true;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Spread];

    internal override double Cost(GridPoint[] points, FitSize size) =>
        size.Train * size.Test * (size.Columns / 10 + points.Length);

    internal override Scorer Read(ModelReader reader, int columns, int classes) =>
        new Fitted(StoredRows.Read(reader, columns, classes), reader.ReadDoubles(1, Narrowest, Widest)[0]);

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        new Fitted(StoredRows.Of(training), Spread.NumberAt(point));

    private protected override bool Shares(GridPoint first, GridPoint second) => true;

    private protected override Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options)
    {
        var sums = new KernelSums(StoredRows.Of(training), Array.ConvertAll(points, point => Spread.NumberAt(point)));
        return Array.ConvertAll(sums.Score(test, options.Workers), scores => new Prediction(scores, null));
    }

    private sealed class Fitted(StoredRows stored, double spread) : Scorer
    {
        private readonly KernelSums _sums = new(stored, [spread]);

        public override Matrix Score(Matrix rows, Workers workers) => _sums.Score(rows, workers)[0];

        public override void Write(ModelWriter writer)
        {
            stored.Write(writer);
            writer.Write([spread]);
        }
    }
}
