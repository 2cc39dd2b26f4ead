namespace Biosweep.Signals.Simulation;

/// <summary>
/// The typical motor units of a synthetic group. The groups differ in the directions that textbooks describe, but the
/// numbers were chosen to make them overlap and were measured on nobody.
/// </summary>
/// <param name="Units">The motor units within reach of the electrode.</param>
/// <param name="Millivolts">The size of a middling unit's potential.</param>
/// <param name="Milliseconds">The length of one fibre bundle's wave.</param>
/// <param name="Scatter">How far apart a unit's bundles fire, in lengths of that wave. Scatter adds phases.</param>
/// <param name="FiringRate">A unit's discharges a second just after it is recruited.</param>
internal sealed record MuscleProfile(double Units, double Millivolts, double Milliseconds, double Scatter, double FiringRate)
{
    public static MuscleProfile Healthy { get; } = new(14, 0.4, 9, 0.2, 9);

    /// <summary>Lost fibres: many small, brief and ragged potentials.</summary>
    public static MuscleProfile Myopathic { get; } = new(22, 0.25, 6.3, 0.4, 10);

    /// <summary>Lost and regrown units: a few large, long potentials that fire fast.</summary>
    public static MuscleProfile Neuropathic { get; } = new(6, 0.8, 11.5, 0.3, 12);

    /// <summary>One person of the group.</summary>
    public MuscleProfile Vary(Pcg32 random) => new(
        random.Around(Units, 0.25),
        random.Around(Millivolts, 0.3),
        random.Around(Milliseconds, 0.12),
        random.Around(Scatter, 0.2),
        random.Around(FiringRate, 0.1));
}
