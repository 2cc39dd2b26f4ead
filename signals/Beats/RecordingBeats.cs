using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>The beats that the detector finds in a recording, from all its leads together.</summary>
/// <param name="Beats">In order of time, with empty labels. There may be none.</param>
/// <param name="Noisy">The stretches that no lead could search for noise, in order. Beats in them are unknown.</param>
/// <param name="Warnings">Sentences on stretches that were not searched, and on an unusual heart rate.</param>
internal sealed record RecordingBeats(
    IReadOnlyList<Annotation> Beats, IReadOnlyList<TimeRange> Noisy, IReadOnlyList<string> Warnings)
{
    /// <summary>Searches the raw channels within the recipe's crop. A channel that cannot be used is passed over.</summary>
    public static RecordingBeats Detect(IReadOnlyList<Channel> channels, SignalRecipe recipe)
    {
        var crop = new SignalRecipe { Start = recipe.Start, Duration = recipe.Duration };
        List<LeadEvidence> leads = [.. channels.Select(channel => Examine(channel, crop)).OfType<LeadEvidence>()];
        if (leads.Count == 0)
        {
            return new([], [], []);
        }

        var alike = AtCommonSpeed(leads);
        var beats = BeatSequenceSearch.Best(LeadFusion.Join(alike), alike[0].Speed);
        var searched = alike.SelectMany(lead => lead.Searched).ToList();
        var noisy = TimeRange.Except(alike.SelectMany(lead => lead.Noisy), searched);
        var silent = TimeRange.Except(leads.SelectMany(lead => lead.Examined), [.. searched, .. noisy]);

        string?[] warnings =
        [
            Describe(noisy, "Too noisy to search for beats"),
            beats.Length > 0 ? Describe(silent.FindAll(range => range.Seconds >= 1), "No heartbeat could be made out") : null,
            DescribeRate(beats),
        ];
        return new([.. beats.Select(time => new Annotation(time, "", IsBeat: true))], noisy, [.. warnings.OfType<string>()]);
    }

    /// <summary>A channel's evidence, gathered stretch by stretch between its gaps; null if it has none to search.</summary>
    private static LeadEvidence? Examine(Channel channel, SignalRecipe crop)
    {
        try
        {
            using var raw = Preparation.Prepare(channel, crop);
            List<LeadEvidence> parts =
            [
                .. raw.Stretches.Select(part => BeatDetector.Examine(new(part.Read, part.Length, raw.Rate, part.Seconds)))
                    .OfType<LeadEvidence>(),
            ];
            return parts.Count == 0 ? null : LeadEvidence.Concatenate(AtCommonSpeed(parts)) with
            {
                Examined = [.. parts.SelectMany(part => part.Examined)],
            };
        }
        catch (UnusableSignalException)
        {
            return null;
        }
    }

    /// <summary>Those that were searched as a person's ECG, or those searched as a rodent's, whichever are the clearer.</summary>
    private static List<LeadEvidence> AtCommonSpeed(List<LeadEvidence> leads) =>
        [.. leads.GroupBy(lead => lead.Speed > 1).MaxBy(group => group.Sum(lead => lead.TotalClarity))!];

    private static string? Describe(List<TimeRange> stretches, string what) => stretches switch
    {
        [] => null,
        [var only] => Sentence.Of($"{what} from {only.Start:0.#} to {only.End:0.#} s."),
        _ => Sentence.Of($"{what} in {stretches.Count} stretches of {stretches.Sum(range => range.Seconds):0.#} s in all, "
            + $"the first from {stretches[0].Start:0.#} to {stretches[0].End:0.#} s."),
    };

    private static string? DescribeRate(double[] beats) => (60 / Median.Of(BeatDetector.Intervals(beats))) switch
    {
        > 220 and var rate => Sentence.Of(
            $"The heart rate is about {rate:0} a minute, which is rare in a person. Check the sampling rate; for a small "
            + $"animal, set the band, rate and beat window to suit it."),
        < 25 and var rate => Sentence.Of(
            $"The heart rate is about {rate:0} a minute: beats may have been missed, or the sampling rate is wrong."),
        _ => null,
    };
}
