using System.Runtime.InteropServices;
using Biosweep.Learning;
using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Numerics;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>
/// A trial's score for each class of each test row, split after split. They are held in memory or, where a sweep has too many for
/// that, in a temporary file.
/// </summary>
internal sealed class TrialScores
{
    /// <summary>Of all an experiment's scores, so that memory does not follow the number of trials.</summary>
    public const long MostHeldBytes = 96 << 20;

    private readonly int[] _starts;
    private readonly int _classes;
    private readonly double[] _held = [];
    private readonly SpillFile? _file;
    private readonly long _offset;

    /// <summary>Room for the scores of a task, which mean nothing until each split's are written.</summary>
    public TrialScores(SweepTask task, SpillFile? file = null)
    {
        (_starts, _classes, _file) = (new int[task.Splits.Count + 1], task.Classes.Count, file);
        for (var split = 0; split < task.Splits.Count; split++)
        {
            _starts[split + 1] = checked(_starts[split] + (task.Splits[split].Test.Count() * _classes));
        }

        if (file is null)
        {
            _held = HugePages.Allocate<double>(_starts[^1]);
        }
        else
        {
            _offset = file.NewPages(Bytes);
        }
    }

    public bool IsHeld => _file is null;

    public long Bytes => (long)sizeof(double) * _starts[^1];

    public static long BytesFor(SweepTask task) =>
        task.Splits.Sum(split => (long)sizeof(double) * split.Test.Count() * task.Classes.Count);

    /// <summary>
    /// Each split's scores from the trial that is given for it. Unless they are all one held trial's, they are copied to
    /// <paramref name="room"/>, which is replaced if it is too short.
    /// </summary>
    public static Matrix Join(TrialScores[] bySplit, ref double[] room)
    {
        var (first, length) = (bySplit[0], bySplit.Select((trial, split) => trial.LengthOf(split)).Sum());
        if (first.IsHeld && Array.TrueForAll(bySplit, trial => trial == first))
        {
            return new(length / first._classes, first._classes, first._held);
        }

        room = room.Length >= length ? room : HugePages.Allocate<double>(length);
        for (int split = 0, at = 0; split < bySplit.Length; at += bySplit[split].LengthOf(split), split++)
        {
            bySplit[split].Read(split, room.AsSpan(at, bySplit[split].LengthOf(split)));
        }

        return new(length / first._classes, first._classes, room, length);
    }

    public int LengthOf(int split) => _starts[split + 1] - _starts[split];

    /// <summary>Held scores may be written from several threads, and the others from one at a time.</summary>
    public void Write(int split, ReadOnlySpan<double> scores)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scores.Length, LengthOf(split));
        if (_file is null)
        {
            scores.CopyTo(_held.AsSpan(_starts[split]));
        }
        else
        {
            _file.Write(OffsetOf(split), MemoryMarshal.AsBytes(scores));
        }
    }

    private void Read(int split, Span<double> scores)
    {
        if (_file is null)
        {
            _held.AsSpan(_starts[split], scores.Length).CopyTo(scores);
        }
        else
        {
            _file.Read(OffsetOf(split), MemoryMarshal.AsBytes(scores));
        }
    }

    private long OffsetOf(int split) => _offset + ((long)sizeof(double) * _starts[split]);
}
