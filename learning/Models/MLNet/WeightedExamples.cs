using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>Training rows as ML.NET takes them: floats, each row with a weight.</summary>
internal sealed class WeightedExamples
{
    private readonly float[][] _features;
    private readonly ReadOnlyMemory<int> _labels;
    private readonly int[][] _byClass;
    private readonly float[] _weights;
    private readonly bool _resamples;

    public WeightedExamples(TrainingSet training, GridPoint point)
    {
        var rows = training.Rows;
        _features = new float[rows.Rows][];
        for (var i = 0; i < rows.Rows; i++)
        {
            _features[i] = Array.ConvertAll(rows.Row(i).ToArray(), value => (float)value);
        }

        (_labels, _byClass) = (training.Labels, Indexes.ByGroup(training.Labels.Span, training.Classes.Count));
        (_weights, _resamples) = (ClassWeights.Of(point, training.Classes, _byClass), ClassWeights.Resamples(point));

        // With a mean weight of 1, weighing the classes leaves the strength of a penalty as it was.
        var mean = _byClass.Select((own, label) => (double)own.Length * _weights[label]).Sum() / rows.Rows;
        _weights = Array.ConvertAll(_weights, weight => (float)(weight / mean));
    }

    public int Classes => _byClass.Length;

    public int Columns => _features[0].Length;

    /// <summary>Every row or, with <c>resampled</c>, as many different rows of each class as the smallest has.</summary>
    public List<Example> Draw(ulong seed)
    {
        var rows = Indexes.UpTo(_features.Length);
        if (_resamples)
        {
            var (rng, smallest) = (new Rng(seed), _byClass.Min(own => own.Length));
            rows = [.. _byClass.SelectMany(own =>
            {
                int[] shuffled = [.. own];
                rng.Shuffle(shuffled);
                return shuffled[..smallest];
            }).Order()];
        }

        return [.. rows.Select(row => new Example(_features[row], _labels.Span[row], _weights[_labels.Span[row]]))];
    }
}

/// <summary>A training row.</summary>
internal readonly record struct Example(float[] Features, int Label, float Weight);
