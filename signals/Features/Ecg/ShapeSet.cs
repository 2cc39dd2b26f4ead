namespace Biosweep.Signals.Features.Ecg;

/// <summary>The beat itself, as the template study represents it.</summary>
internal sealed class ShapeSet() : BeatWindowSet(
    "shape",
    "The samples around the beat, less their mean and scaled to length 1.",
    "its samples, less their mean and scaled to unit length")
{
    internal override bool HoldsSamples => true;

    public override IReadOnlyList<string> Names(BeatWindow? beats)
    {
        beats ??= new();
        var names = new string[beats.Before + beats.After];
        for (var i = 0; i < names.Length; i++)
        {
            names[i] = $"{Name}.{i}";
        }

        return names;
    }

    public override void Compute(ReadOnlySpan<double> window, Span<double> row) => BeatWindows.Normalise(window, row);

    private protected override Feature? Numbered(string name) => Number(name) is null ? null : new(name);
}
