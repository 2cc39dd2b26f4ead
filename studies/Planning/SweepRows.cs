using System.Collections;
using System.Runtime.CompilerServices;
using Biosweep.Learning.Evaluation;
using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Studies.Planning;

/// <summary>A recording, window or beat.</summary>
/// <param name="Recording">An index into <see cref="Submission.Recordings"/>.</param>
/// <param name="Class">An index into <see cref="SweepPlan.Classes"/>, unless it is an extra beat.</param>
/// <param name="Origin">Its place in the recording.</param>
internal readonly record struct SweepRow(int Recording, int Class, RowOrigin Origin)
{
    /// <summary>Whether it is a detected beat that no annotation matches. It has features, and no class.</summary>
    public bool IsExtra => Class == ConfusionMatrix.NoClass;

    /// <summary>Whether it is an annotated beat that was not detected. It has a class, and no features.</summary>
    public bool IsMissed => Origin.Sample == MissedBeats.NoSample;

    /// <summary>Whether it has both, as a training row must.</summary>
    public bool IsComplete => !IsExtra && !IsMissed;
}

/// <summary>
/// A plan's rows, of which there may be millions, in 16 bytes each. Rows that differ only in their time are of one kind, and all
/// else about them is held, and can be worked out, once for the kind.
/// </summary>
[CollectionBuilder(typeof(SweepRows), nameof(Of))]
internal sealed class SweepRows : IReadOnlyList<SweepRow>
{
    private const int Many = 1 << 19;

    private readonly double[] _seconds;
    private readonly int[] _samples;

    private SweepRows(SweepRow[] kinds, int[] kindOf, double[] seconds, int[] samples) =>
        (Kinds, KindOf, _seconds, _samples) = (kinds, kindOf, seconds, samples);

    /// <summary>The first row of each kind, in order.</summary>
    public SweepRow[] Kinds { get; }

    /// <summary>Each row's index in <see cref="Kinds"/>.</summary>
    public int[] KindOf { get; }

    public int Length => KindOf.Length;

    /// <summary>Whether steps that would run side by side should take turns, to save memory.</summary>
    public bool AreMany => Length >= Many;

    int IReadOnlyCollection<SweepRow>.Count => Length;

    public SweepRow this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var kind = ref Kinds[KindOf[row]];
            return kind with { Origin = kind.Origin with { Seconds = _seconds[row], Sample = _samples[row] } };
        }
    }

    public static SweepRows Of(ReadOnlySpan<SweepRow> rows)
    {
        var builder = new Builder(rows.Length);
        foreach (var row in rows)
        {
            builder.Add(row);
        }

        return builder.Build();
    }

    /// <summary>The number of rows of each kind.</summary>
    public int[] CountByKind()
    {
        var counts = new int[Kinds.Length];
        foreach (var kind in KindOf)
        {
            counts[kind]++;
        }

        return counts;
    }

    /// <summary>The rows in each of so many classes whose kind meets a condition, if any. Extra beats are in none.</summary>
    public int[] CountByClass(int classes, Predicate<SweepRow>? condition = null)
    {
        var (counts, byKind) = (new int[classes], CountByKind());
        for (var kind = 0; kind < byKind.Length; kind++)
        {
            if (!Kinds[kind].IsExtra && condition?.Invoke(Kinds[kind]) != false)
            {
                counts[Kinds[kind].Class] += byKind[kind];
            }
        }

        return counts;
    }

    /// <summary>For each of some rows, the value that <paramref name="byKind"/> gives for its kind.</summary>
    public int[] Pick(int[] byKind, ReadOnlySpan<int> rows)
    {
        var (values, kindOf) = (GC.AllocateUninitializedArray<int>(rows.Length), KindOf);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = byKind[kindOf[rows[i]]];
        }

        return values;
    }

    /// <summary>The rows whose kind meets a condition, ascending.</summary>
    public int[] OfKinds(Converter<SweepRow, bool> condition)
    {
        var isMet = Array.ConvertAll(Kinds, condition);
        var rows = new int[CountByKind().Where((_, kind) => isMet[kind]).Sum()];
        for (int row = 0, at = 0; at < rows.Length; row++)
        {
            rows[at] = row;
            at += isMet[KindOf[row]] ? 1 : 0;
        }

        return rows;
    }

    /// <summary>
    /// Ends a step of work on the rows. Where they are very many, its arrays and files outweigh what is kept, and the collector
    /// would leave them under the next step.
    /// </summary>
    public void ReleaseWorkingMemory()
    {
        if (AreMany)
        {
            MachineFault.ReleaseMemory();
        }
    }

    public IEnumerator<SweepRow> GetEnumerator()
    {
        for (var row = 0; row < Length; row++)
        {
            yield return this[row];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Takes exactly so many rows, in order.</summary>
    public sealed class Builder(int length)
    {
        private readonly int[] _kindOf = new int[length], _samples = new int[length];
        private readonly double[] _seconds = new double[length];
        private readonly List<SweepRow> _kinds = [];
        private readonly Dictionary<Kind, int> _numbers = [];
        private Kind? _latest;
        private int _number;
        private int _added;

        public void Add(in SweepRow row)
        {
            var (recording, label, origin) = row;
            if (_latest is not { } kind || kind.Recording != recording || kind.Class != label || kind.Symbol != origin.Symbol
                || kind.Occurrence != origin.Occurrence || kind.IsMissed != row.IsMissed)
            {
                _latest = new(recording, label, origin.Symbol, origin.Occurrence, row.IsMissed);
                if (!_numbers.TryGetValue(_latest, out _number))
                {
                    _numbers[_latest] = _number = _kinds.Count;
                    _kinds.Add(row);
                }
            }

            (_kindOf[_added], _seconds[_added], _samples[_added]) = (_number, origin.Seconds, origin.Sample);
            _added++;
        }

        public SweepRows Build() => new([.. _kinds], _kindOf, _seconds, _samples);

        private sealed record Kind(int Recording, int Class, string? Symbol, int Occurrence, bool IsMissed);
    }
}
