using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Statistics;

/// <summary>
/// The most likely curve of the form softmax(slope × inputs + intercepts), by Newton's method. With two classes it is logistic
/// regression on the difference of the inputs.
/// </summary>
/// <param name="Slope">One for all the classes.</param>
/// <param name="Intercepts">One for each class; the first is 0.</param>
/// <param name="Loss">The cross-entropy, summed over the rows.</param>
internal sealed record SoftmaxFit(double Slope, double[] Intercepts, double Loss)
{
    private const int MostSteps = 100;
    private const double Ridge = 1e-10;

    /// <summary>A step that promises less than this fall in each row's loss is the last.</summary>
    private const double Tolerance = 1e-12;

    /// <param name="inputs">A value for each row and class.</param>
    /// <param name="labels">Each row's class.</param>
    /// <param name="targets">For each class, the share of the probability that its rows should give each class.</param>
    /// <param name="slope">If given, only the intercepts are fitted.</param>
    public static SoftmaxFit Of(Matrix inputs, int[] labels, Matrix targets, double? slope = null)
    {
        // The slope takes the place of the first intercept.
        var values = new double[inputs.Columns];
        values[0] = slope ?? 0;
        var at = Evaluate(inputs, labels, targets, values, fitsSlope: slope is null);
        for (var steps = 0; steps < MostSteps; steps++)
        {
            double[] step = [.. at.Gradient];
            new Cholesky(at.Hessian, Ridge, Workers.Serial).Solve(step);
            var (promise, start, loss) = (RowMath.Dot(step, at.Gradient), values, at.Loss);
            for (var share = 1.0; ; share /= 2)
            {
                values = [.. start];
                Elementwise.AddScaled(values, step, -share);
                at = Evaluate(inputs, labels, targets, values, fitsSlope: slope is null);
                if (at.Loss <= loss || !(share * promise >= Tolerance * labels.Length))
                {
                    break;
                }
            }

            if (promise < Tolerance * labels.Length || at.Loss >= loss)
            {
                break;
            }
        }

        return new(values[0], [0, .. values[1..]], at.Loss);
    }

    /// <summary>Replaces a row's inputs with its probabilities.</summary>
    public void Apply(Span<double> inputs)
    {
        for (var label = 0; label < inputs.Length; label++)
        {
            inputs[label] = Slope * inputs[label] + Intercepts[label];
        }

        Exponential.Softmax(inputs);
    }

    private static (double Loss, double[] Gradient, Matrix Hessian) Evaluate(
        Matrix inputs, int[] labels, Matrix targets, double[] values, bool fitsSlope)
    {
        var count = values.Length;
        var (loss, gradient, hessian, shares) = (0.0, new double[count], new Matrix(count, count), new double[count]);
        for (var row = 0; row < labels.Length; row++)
        {
            var own = inputs.Row(row);
            var wanted = targets.Row(labels[row]);
            for (var label = 0; label < count; label++)
            {
                shares[label] = values[0] * own[label] + (label > 0 ? values[label] : 0);
                loss -= wanted[label] * shares[label];
            }

            var top = RowMath.Largest(shares);
            Exponential.Softmax(shares);
            loss += top - Exponential.Log(RowMath.Largest(shares));
            var mean = RowMath.Dot(shares, own);
            for (var label = 0; label < count; label++)
            {
                var (error, gap) = (shares[label] - wanted[label], fitsSlope ? own[label] - mean : 0);
                gradient[0] += error * gap;
                hessian.Values[0] += shares[label] * gap * gap;
                if (label > 0)
                {
                    var line = hessian.Row(label);
                    gradient[label] += error;
                    (line[0], line[label]) = (line[0] + shares[label] * gap, line[label] + shares[label]);
                    Elementwise.AddScaled(line[1..(label + 1)], shares.AsSpan(1), -shares[label]);
                }
            }
        }

        return (loss, gradient, hessian);
    }
}
