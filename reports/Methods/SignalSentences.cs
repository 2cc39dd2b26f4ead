using Biosweep.Signals.Filters;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on how signals were prepared. A swept step is given with all its values.</summary>
internal static class SignalSentences
{
    public static string Of(ExperimentResults results)
    {
        var study = results.Experiment.Submission.Study;
        List<string> steps = [.. Steps(RecipesOf(study), RatesOf(results.Experiment.Plan))];
        return steps.Count == 0 ? "Signals were not filtered." : $"Signals were {List(steps)}.";
    }

    /// <summary>The rates in the files, ascending.</summary>
    public static double[] RatesOf(SweepPlan plan) => [.. plan.Recordings.Select(used => used.Facts.Rate).Distinct().Order()];

    public static SignalRecipe[] RecipesOf(Study study) =>
        [.. Enumerable.Range(0, study.Variants).Select(variant => study.For(variant).Signal)];

    private static IEnumerable<string> Steps(SignalRecipe[] recipes, double[] rates)
    {
        var signal = recipes[0];
        if (signal.Start > 0 || signal.Duration is not null)
        {
            yield return signal.Duration is not { } duration ? $"used from {Plain(signal.Start)} s on"
                : signal.Start > 0 ? $"cropped to at most {Plain(duration)} s from {Plain(signal.Start)} s on"
                : $"cropped to their first {Plain(duration)} s";
        }

        if (Array.Exists(recipes, recipe => recipe.Band is not null))
        {
            var bands = recipes.Select(recipe => recipe.Band).Distinct().ToList();
            var filter = $"fourth-order Butterworth, {(signal.Causal ? "forwards only" : "forwards and backwards")}";
            var partly = bands.OfType<Band>().Where(band => band.High >= rates[0] / 2 && band.High < rates[^1] / 2)
                .Select(band => $"; high-pass only at rates up to {Plain(2 * band.High)} Hz").Distinct();
            yield return $"{Either(bands.Select(Filtered))} ({filter}{string.Concat(partly)})";
        }

        if (signal.Notch is { } notch)
        {
            var multiples = Enumerable.Range(1, signal.Harmonics ?? 1).Select(multiple => multiple * notch)
                .Where(hertz => hertz == notch || hertz < rates[^1] / 2).ToList();
            yield return $"notch filtered at {List(multiples.Select(Plain))} Hz (Q = 30{(signal.Causal ? ", forwards only" : "")}"
                + (multiples[^1] >= rates[0] / 2 ? "; only below half a recording's rate)" : ")");
        }

        if (Array.Exists(recipes, recipe => recipe.Resample is { } target && Array.Exists(rates, rate => rate != target)))
        {
            var targets = recipes.Select(recipe => recipe.Resample).OfType<double>().Select(Plain);
            yield return $"resampled to {Either(targets)} Hz (polyphase, Kaiser window{(signal.Causal ? ", causal" : "")})"
                + (Array.Exists(recipes, recipe => recipe.Resample is null) ? " or left at their own rate" : "");
        }

        string Filtered(Band? band) => band is null ? "left unfiltered"
            : band.High >= rates[^1] / 2 ? $"high-pass filtered at {Plain(band.Low)} Hz"
            : $"band-pass filtered at {Plain(band.Low)}–{Plain(band.High)} Hz";
    }
}
