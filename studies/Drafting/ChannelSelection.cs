using System.Text.RegularExpressions;
using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;

namespace Biosweep.Studies.Drafting;

/// <summary>The channels that a first study uses: one lead of an ECG, or every channel of EMG.</summary>
/// <param name="Kind">ECG, EMG or its envelope.</param>
/// <param name="Channels">Those to use.</param>
/// <param name="Others">The other channels that hold signals.</param>
/// <param name="Rates">The rates of those to use, ascending.</param>
/// <param name="Mains">The frequency of the hum that most of them have, if any.</param>
internal sealed partial record ChannelSelection(
    SignalKind Kind, List<ChannelChoice> Channels, List<ChannelChoice> Others, List<double> Rates, int? Mains)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // A recording that lacks a chosen channel is excluded, so this share of them must have it.
    private const double NearlyAll = 0.9;

    private static readonly ChannelChoice First = new() { Number = 1 };
    private static readonly ChannelChoice[] BestLeads = [new() { Name = "II" }, new() { Name = "MLII" }];

    public static ChannelSelection Of(Survey survey, ChannelChoice? labels)
    {
        var signals = AllChannels.Signals(survey.Outlines, labels);
        var all = (signals.Count > 0 ? signals : [First]).ConvertAll(choice => Candidate.Of(survey, choice));
        var leads = all.FindAll(one => one.Kind == SignalKind.Ecg);
        var muscles = all.FindAll(one => one.Kind == SignalKind.Emg);
        var isEcg = 2 * survey.Recordings.Count(one => one.Entry.Content!.Beats.Count > 0) > survey.Recordings.Count
            || leads.Count > muscles.Count
            || (leads.Count > 0 && leads.Count == muscles.Count && !muscles.Exists(one => one.Named == SignalKind.Emg));
        var wanted = isEcg ? [.. BestLeads, .. (leads.Count > 0 ? leads : all).Select(one => one.Choice)] : Muscles(all);
        List<ChannelChoice> chosen =
        [
            .. wanted.Where(choice => survey.OutlinesOf(choice).Count >= NearlyAll * survey.Recordings.Count)
                .DefaultIfEmpty(First).Take(isEcg ? 1 : wanted.Count),
        ];
        var traits = chosen.SelectMany(survey.Traits).ToList();
        return new(
            isEcg ? SignalKind.Ecg : Most(traits, one => one.Kind == SignalKind.Envelope) ? SignalKind.Envelope : SignalKind.Emg,
            chosen,
            [.. signals.Except(chosen)],
            [.. chosen.SelectMany(survey.OutlinesOf).Select(channel => channel.Rate).OfType<double>().Distinct().Order()],
            traits.Select(one => one.Mains).Distinct().FirstOrDefault(hertz => Most(traits, one => one.Mains == hertz)));
    }

    /// <summary>Leaves out gloves, goniometers and the like, from which a model would read the movement itself.</summary>
    private static List<ChannelChoice> Muscles(List<Candidate> all)
    {
        var kept = Narrow(all, one => one.Named is not (SignalKind.Other or SignalKind.Ecg));
        kept = Narrow(kept, one => one.Named == SignalKind.Emg || Units.Normalise(one.Outline.Unit).Unit == "mV");
        var fastest = kept.Max(one => one.Outline.Rate);
        return Narrow(kept, one => one.Outline.Rate > fastest / 2).ConvertAll(one => one.Choice);

        static List<Candidate> Narrow(List<Candidate> some, Predicate<Candidate> keep) =>
            some.Exists(keep) ? some.FindAll(keep) : some;
    }

    private static bool Most(List<ChannelTraits> traits, Func<ChannelTraits, bool> holds) =>
        2 * traits.Count(holds) > traits.Count;

    // V1, X and I are leads too, but also what programs call any column.
    [GeneratedRegex("e[ck]g|^(lead[ _-]?)?(ml)?(ii|iii|av[rlf])$", AnyCase)]
    private static partial Regex EcgName();

    [GeneratedRegex(
        "(?<![a-z])(acc|gyr|mag(?!nus)|imu|quat|orient|(data|cyber)?glove|inclin|angle|gonio|force|torque|resp|ppg|pleth"
        + "|abp|eda|gsr|temp(?!oral)|eeg|eog)", AnyCase)]
    private static partial Regex OtherName();

    private sealed record Candidate(ChannelChoice Choice, ChannelOutline Outline, SignalKind Named, SignalKind Seen)
    {
        public SignalKind Kind => Named == SignalKind.Unknown ? Seen : Named;

        public static Candidate Of(Survey survey, ChannelChoice choice)
        {
            var (outline, kinds) = (survey.OutlinesOf(choice)[0], survey.Traits(choice).Select(one => one.Kind).ToList());
            var named = (outline.Name ?? "") switch
            {
                var name when OtherName().IsMatch(name) => SignalKind.Other,
                var name when name.Contains("emg", StringComparison.OrdinalIgnoreCase) => SignalKind.Emg,
                var name when EcgName().IsMatch(name) => SignalKind.Ecg,
                _ => SignalKind.Unknown,
            };

            // Noise hides the heartbeat in many strips, whereas EMG hardly ever passes for one.
            return new(choice, outline, named, 3 * kinds.Count(kind => kind == SignalKind.Ecg) > kinds.Count ? SignalKind.Ecg
                : 2 * kinds.Count(kind => kind == SignalKind.Emg) > kinds.Count ? SignalKind.Emg
                : SignalKind.Unknown);
        }
    }
}
