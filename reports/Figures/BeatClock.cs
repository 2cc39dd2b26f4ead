using Biosweep.Studies.Results;

namespace Biosweep.Reports.Figures;

/// <summary>Where the samples of a beat's window lie in time.</summary>
internal sealed record BeatClock(string Title, int Origin, double Step)
{
    public const string Amplitude = "Normalised amplitude";

    /// <summary>For a row that is not one beat's shape.</summary>
    public static BeatClock Features { get; } = new("Feature (number)", -1, 1);

    /// <summary>Without resampling every recording has one rate, or the study would have been refused.</summary>
    public static BeatClock Of(FinishedExperiment experiment)
    {
        var study = experiment.Submission.Study;
        return new(
            "Time from the beat (ms)",
            study.Beats!.Before,
            1000 / (study.Signal.Resample ?? experiment.Plan.Recordings[0].Facts.Rate));
    }

    public double At(int sample) => (sample - Origin) * Step;
}
