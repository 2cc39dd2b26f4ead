using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>The rows that may be among a query's k nearest, going by squared distances that were summed in floats.</summary>
/// <remarks>
/// With u = 2^−24, rounding moves a distance d by less than δ d + e, where δ is a few u for each column and e = 4 u |q|. So
/// if the k-th least is f, no true neighbour's is above f (1 + 3 δ) + 3 e. And (a + b)² ≤ 1.001 a² + 1001 b².
/// </remarks>
internal sealed unsafe class Shortlist(int k)
{
    private const float RelativeSlack = 1.002f;
    private const double LengthSlack = 1e-9;
    private const double UnderflowSlack = 1e-30;
    private const int Lanes = 8;

    /// <summary>The least distances in order, after a first place that is below them all.</summary>
    private readonly float[] _least = new float[1 + (k + Lanes - 1) / Lanes * Lanes];
    private readonly List<Entry> _entries = [];
    private float _slack;

    /// <summary>No row or box that is further than this can hold a neighbour.</summary>
    public float Limit { get; private set; }

    /// <summary>All the rows that were added. Those beyond the <see cref="Limit"/> have since been ruled out.</summary>
    public ReadOnlySpan<Entry> Entries => CollectionsMarshal.AsSpan(_entries);

    public void Start(double squaredLength)
    {
        _least.AsSpan(1).Fill(float.PositiveInfinity);
        _entries.Clear();
        (_slack, Limit) = ((float)(LengthSlack * squaredLength + UnderflowSlack), float.PositiveInfinity);
    }

    /// <summary>Inserts with no branch: each place takes the median of itself, the one before and the new value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float squaredDistance, int row)
    {
        _entries.Add(new(squaredDistance, row));
        fixed (float* least = &_least[0])
        {
            for (var before = least + _least.Length - 1 - Lanes; before >= least; before -= Lanes)
            {
                var lower = Vector256.MinNative(Vector256.Load(before + 1), Vector256.Create(squaredDistance));
                Vector256.MaxNative(Vector256.Load(before), lower).Store(before + 1);
            }

            Limit = least[k] * RelativeSlack + _slack;
        }
    }

    public readonly record struct Entry(float SquaredDistance, int Row);
}
