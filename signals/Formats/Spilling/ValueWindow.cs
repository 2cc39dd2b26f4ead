using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Spilling;

/// <summary>
/// Doubles by index, of which a window is in memory: all of them if they fit there, or else those around the last that was
/// used. For one thread.
/// </summary>
internal sealed class ValueWindow
{
    private const int WindowLength = SpillFile.PageBytes / sizeof(double);

    private readonly Samples? _source;
    private readonly Spill? _spill;
    private readonly int _length;
    private ArraySegment<double> _held = ArraySegment<double>.Empty;
    private int _first;
    private bool _isChanged;

    public ValueWindow(ArraySegment<double> values) => _held = values;

    /// <summary>Over samples, which cannot be changed.</summary>
    public ValueWindow(Samples source) => (_source, _length) = (source, source.Length);

    /// <summary>Over so many doubles. Those that the spill lacks have to be set in order.</summary>
    public ValueWindow(Spill spill, int length) => (_spill, _length) = (spill, length);

    private long Offset => (long)_first * sizeof(double);

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => At(index);

        set => (At(index), _isChanged) = (value, true);
    }

    /// <summary>The values as samples, which no later change may touch.</summary>
    public Samples ToSamples()
    {
        Save();
        return _source ?? _spill?.ToSamples(SampleCoding.Of<double>()) ?? Samples.From(_held);
    }

    /// <summary>The values in memory from one on: at least that one.</summary>
    public ReadOnlySpan<double> From(int index)
    {
        _ = At(index);
        return _held.AsSpan(index - _first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double At(int index)
    {
        if ((uint)(index - _first) >= (uint)_held.Count)
        {
            MoveTo(index);
        }

        return ref _held.Array![_held.Offset + index - _first];
    }

    // With the value in the middle, since those before it are often wanted too.
    private void MoveTo(int index)
    {
        Save();
        _held = _held.Count > 0 ? _held : new double[Math.Min(_length, WindowLength)];
        _first = Math.Clamp(index - (WindowLength / 2), 0, _length - _held.Count);
        _source?.CopyTo(_first, _held);
        var bytes = MemoryMarshal.AsBytes(_held.AsSpan());
        _spill?.Read(Offset, bytes[..(int)Math.Clamp(_spill.Length - Offset, 0, bytes.Length)]);
    }

    private void Save()
    {
        if (_isChanged)
        {
            _spill?.Write(Offset, MemoryMarshal.AsBytes(_held.AsSpan()));
            _isChanged = false;
        }
    }
}
