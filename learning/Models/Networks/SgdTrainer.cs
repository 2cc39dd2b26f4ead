using System.Numerics;
using System.Runtime.InteropServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Networks;

/// <summary>
/// Trains a network by stochastic gradient descent with momentum. Activations have a row for each unit and a column for each
/// row of the batch, so that vectors run across the batch. Each layer's input ends in a constant 1, whose weight is the bias.
/// </summary>
internal sealed class SgdTrainer
{
    private const int BatchRows = 32;
    private const double Momentum = 0.9;

    private readonly Matrix _rows;
    private readonly int[] _labels;
    private readonly int[] _order;
    private readonly double _rate;
    private readonly Workers _workers;
    private readonly TrainingLayer _hidden;
    private readonly TrainingLayer _output;
    private readonly PaddedMatrix _scores;
    private readonly PaddedMatrix _hiddenErrors;
    private Rng _rng;
    private int _epochs;

    public SgdTrainer(TrainingSet training, int hidden, double rate, FitOptions options)
    {
        (_rows, _labels, _order) = (training.Rows, training.Labels.ToArray(), Indexes.UpTo(training.Rows.Rows));
        (_rate, _workers, _rng) = (rate, options.Workers, new(options.Seed));
        _hidden = new(_rows.Columns, hidden, ref _rng);
        _output = new(hidden, training.Classes.Count, ref _rng);
        (_scores, _hiddenErrors) = (new(training.Classes.Count, BatchRows), new(hidden, BatchRows));
    }

    /// <summary>The network after so many epochs, which must be no fewer than were last asked for.</summary>
    /// <exception cref="ArithmeticException">The weights grew without bound.</exception>
    public Network After(int epochs)
    {
        var batches = (_order.Length + BatchRows - 1) / BatchRows;
        var batchCost = 500 + 4.0 * (_hidden.Weights.Values.Length + _output.Weights.Values.Length);
        while (_epochs < epochs)
        {
            var count = Math.Min(epochs - _epochs, int.MaxValue / batches);
            _workers.InSequence(count * batches, batchCost, (from, to) => Run(from, to, batches));
            _epochs += count;
        }

        return new(_hidden.ToLayer(), _output.ToLayer());
    }

    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private void Run(int from, int to, int batches)
    {
        for (var step = from; step < to; step++)
        {
            var first = step % batches * BatchRows;
            if (first == 0)
            {
                _rng.Shuffle(_order);
            }

            Step(_order.AsSpan(first, Math.Min(BatchRows, _order.Length - first)));
        }
    }

    private void Step(ReadOnlySpan<int> batch)
    {
        var (hidden, classes) = (_hiddenErrors.Rows, _scores.Rows);
        for (var i = 0; i < batch.Length; i++)
        {
            _rows.Row(batch[i]).CopyTo(_hidden.ByRow.Row(i));
        }

        _hidden.ByUnit.SetTransposed(_hidden.ByRow, batch.Length);
        _output.ByUnit.SetProduct(_hidden.Weights, _hidden.ByUnit, hidden, _hidden.ByUnit.Rows);
        var units = Vectors(_output.ByUnit.Values.AsSpan(0, hidden * BatchRows));
        foreach (ref var unit in units)
        {
            unit = Vector.ConditionalSelect(Vector.GreaterThan(unit, Vector<double>.Zero), unit, Vector<double>.Zero);
        }

        // The gradient of cross-entropy at the softmax's input is the shares, less 1 for the true class.
        _scores.SetProduct(_output.Weights, _output.ByUnit, classes, hidden + 1);
        Softmax();
        for (var i = 0; i < batch.Length; i++)
        {
            _scores.Row(_labels[batch[i]])[i] -= 1;
        }

        _hiddenErrors.SetTransposedProduct(_output.Weights, _scores, hidden, classes);
        var errors = Vectors(_hiddenErrors.Values);
        for (var i = 0; i < errors.Length; i++)
        {
            var active = Vector.GreaterThan(units[i], Vector<double>.Zero);
            errors[i] = Vector.ConditionalSelect(active, errors[i], Vector<double>.Zero);
        }

        _output.ByRow.SetTransposed(_output.ByUnit, hidden);
        _output.Learn(_scores, batch.Length, _rate);
        _hidden.Learn(_hiddenErrors, batch.Length, _rate);
    }

    private void Softmax()
    {
        var scores = Vectors(_scores.Values);
        var stride = BatchRows / Vector<double>.Count;
        for (var first = 0; first < stride; first++)
        {
            Vector<double> top = scores[first], sum = default;
            for (var i = first + stride; i < scores.Length; i += stride)
            {
                top = Vector.Max(top, scores[i]);
            }

            for (var i = first; i < scores.Length; i += stride)
            {
                sum += scores[i] = Exponential.Exp2((scores[i] - top) * Exponential.Log2E);
            }

            for (var i = first; i < scores.Length; i += stride)
            {
                scores[i] /= sum;
            }
        }
    }

    /// <summary>A layer in training, with the batch that enters it laid out both ways.</summary>
    private sealed class TrainingLayer
    {
        /// <summary>An idle unit's velocity is cut to 0 here, before it decays into the slow subnormal numbers.</summary>
        private const double Negligible = 1e-200;

        private readonly PaddedMatrix _gradient;
        private readonly PaddedMatrix _velocity;

        public TrainingLayer(int inputs, int outputs, ref Rng rng)
        {
            (Weights, _gradient, _velocity) = (new(outputs, inputs + 1), new(outputs, inputs + 1), new(outputs, inputs + 1));
            (ByRow, ByUnit) = (new(BatchRows, inputs + 1), new(inputs + 1, BatchRows));
            for (var i = 0; i < BatchRows; i++)
            {
                ByRow.Row(i)[inputs] = ByUnit.Row(inputs)[i] = 1;
            }

            var glorot = Math.Sqrt(6.0 / (inputs + outputs));
            for (var unit = 0; unit < outputs; unit++)
            {
                foreach (ref var weight in Weights.Row(unit))
                {
                    weight = (2 * rng.NextDouble() - 1) * glorot;
                }
            }
        }

        public PaddedMatrix Weights { get; }

        public PaddedMatrix ByRow { get; }

        public PaddedMatrix ByUnit { get; }

        public void Learn(PaddedMatrix errors, int rows, double rate)
        {
            _gradient.SetProduct(errors, ByRow, Weights.Rows, rows);
            var weights = Vectors(Weights.Values);
            var gradient = Vectors(_gradient.Values);
            var velocity = Vectors(_velocity.Values);
            var step = Vector.Create(rate / rows);
            for (var i = 0; i < weights.Length; i++)
            {
                var moved = velocity[i] * Momentum - gradient[i] * step;
                var idle = Vector.LessThan(Vector.Abs(moved), Vector.Create(Negligible));
                velocity[i] = Vector.ConditionalSelect(idle, Vector<double>.Zero, moved);
                weights[i] += moved;
            }
        }

        public Layer ToLayer()
        {
            var weights = Weights.ToMatrix();
            foreach (var weight in weights.Values)
            {
                if (!(Math.Abs(weight) <= Layer.LargestWeight))
                {
                    throw new ArithmeticException("mlp diverged: its weights grew without bound. Use a smaller rate.");
                }
            }

            return new(weights);
        }
    }
}
