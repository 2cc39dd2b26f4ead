using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.SupportVectors;

/// <summary>
/// C-SVC with a Gaussian kernel, one against one. A grid shares the distances, and points of one gamma share the kernel.
/// </summary>
internal sealed class SvmModel : Model
{
    /// <summary>The time of a fit grows at least with the square of the rows.</summary>
    private const int MostRows = 20_000;

    private static readonly Parameter C = Parameter.Real("c", "The cost of a row on the wrong side of the margin.", 1e-6, 1e6, 1);

    private static readonly Parameter Gamma = Parameter.Real(
        "gamma", "How fast the kernel falls with the mean squared difference of the columns.", 1e-6, Machine.MostGamma, 1);

    private static readonly Parameter Weights = ClassWeights.Parameter with { Words = ["none", "balanced"] };

    public override string Name => "svm";

    internal override string Summary => "A support vector machine with a Gaussian kernel for each pair of classes; they vote.";

    internal override string MethodsPhrase =>
        "support vector machines with a Gaussian kernel on standardised features, one class against another";

    internal override string Disclosure => Discloses("the features of some of its training rows");

    internal override bool Standardises => true;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [C, Gamma, Weights];

    internal override string? CheckRows(GridPoint point, int trainingRows) => trainingRows > MostRows
        ? FormattableString.Invariant($"svm takes at most {MostRows:N0} training rows, but there are {trainingRows:N0}. ")
            + "Make fewer rows (a longer `step`, or `per_class` for beats), fit a model for each subject, or use lda or forest."
        : null;

    internal override double Cost(GridPoint[] points, FitSize size) =>
        points.Length * size.Train * (size.Train + size.Test) * (1 + size.Columns / 40);

    internal override Scorer Read(ModelReader reader, int columns, int classes) => SvmScorer.Read(reader, columns, classes);

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        TrainAll(training, [point], options.Workers);

    private protected override bool Shares(GridPoint first, GridPoint second) =>
        !MayNotConverge(first) && !MayNotConverge(second);

    private protected override Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options)
    {
        var scores = TrainAll(training, points, options.Workers).ScoreAll(test, options.Workers);
        return Array.ConvertAll(scores, own => new Prediction(own, null));
    }

    /// <summary>A point with so high a cost is fitted alone, so that its failure is not the whole grid's.</summary>
    private static bool MayNotConverge(GridPoint point) =>
        C.NumberAt(point) * (Weights.At(point)!.ByClass?.Values.Max() ?? 1) > 1000;

    private static SvmScorer TrainAll(TrainingSet training, GridPoint[] points, Workers workers)
    {
        var (table, classes) = (training.Rows, training.Classes.Count);
        var byClass = Indexes.ByGroup(training.Labels.Span, classes);
        var costs = Array.ConvertAll(points, point => Array.ConvertAll(
            ClassWeights.Unscaled(point, training.Classes, byClass),
            weight => Math.Clamp(weight * C.NumberAt(point), 1 / Machine.MostCost, Machine.MostCost)));
        var machines = Array.ConvertAll(
            points, point => new Machine(Gamma.NumberAt(point), new(table.Rows, classes), new(classes, classes)));
        var order = Machine.InOrderOfGamma(machines);

        var pairRows = 2.0 * table.Rows / classes;
        workers.InBatches(classes * classes, pairRows * pairRows * (table.Columns / 20.0 + 2 * points.Length), (from, to) =>
        {
            var spare = new Stack<double[]>();
            for (var pair = from; pair < to; pair++)
            {
                if (Math.DivRem(pair, classes) is var (first, second) && first < second)
                {
                    TrainPair(first, second, spare);
                }
            }
        });
        return SvmScorer.Of(training, machines);

        void TrainPair(int first, int second, Stack<double[]> spare)
        {
            int[] rows = [.. byClass[first], .. byClass[second]];
            using var kernel = new KernelRows(table, rows, spare);
            foreach (var point in order)
            {
                var (machine, cost) = (machines[point], costs[point]);
                kernel.Use(machine.Log2Decay(table.Columns));
                var solver = new SmoSolver(kernel, byClass[first].Length, cost[first], cost[second]);
                machine.Biases.Row(first)[second] = solver.Solve(workers);
                for (var i = 0; i < rows.Length; i++)
                {
                    machine.Coefficients.Row(rows[i])[i < byClass[first].Length ? second : first] = solver.Coefficients[i];
                }
            }
        }
    }
}
