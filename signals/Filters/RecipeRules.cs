namespace Biosweep.Signals.Filters;

/// <summary>What a <see cref="SignalRecipe"/> must keep to. Each broken rule gives a sentence.</summary>
internal static class RecipeRules
{
    /// <summary>Above this, resampling only multiplies the memory needed.</summary>
    public const int MostUpsampling = 64;

    public const int MostHarmonics = 100;

    /// <summary>As a share of the rate. Below it, a filter's poles lie too near 1 for doubles to tell them from it.</summary>
    private const double LowestFrequency = 1e-6;

    /// <summary>The faults that the recipe has at any rate.</summary>
    public static IEnumerable<string> Check(SignalRecipe recipe)
    {
        var faults = new List<string>();
        if (!(double.IsFinite(recipe.Start) && recipe.Start >= 0))
        {
            faults.Add(Sentence.Of($"The start must be 0 s or later, not {recipe.Start}."));
        }

        Positive("duration", recipe.Duration, "s");
        Positive("band's lower edge", recipe.Band?.Low, "Hz");
        Positive("notch", recipe.Notch, "Hz");
        Positive("rate to resample to", recipe.Resample, "Hz");
        Positive("window", recipe.Window, "s");
        Positive("step", recipe.Step, "s");
        if (recipe.Band is { } band && !(band.High > band.Low))
        {
            faults.Add(Sentence.Of($"The band's upper edge, {band.High} Hz, must be above its lower edge, {band.Low} Hz."));
        }

        if (recipe.Harmonics is < 1 or > MostHarmonics)
        {
            faults.Add(Sentence.Of($"The number of harmonics must be from 1 to {MostHarmonics}, not {recipe.Harmonics}."));
        }
        else if (recipe is { Harmonics: not null, Notch: null })
        {
            faults.Add("Harmonics need a notch; give one, or leave the harmonics out.");
        }

        if (recipe is { Step: not null, Window: null })
        {
            faults.Add("A step needs a window; give one, or leave the step out.");
        }

        return faults;

        void Positive(string name, double? number, string unit)
        {
            if (number is { } value && !(double.IsFinite(value) && value > 0))
            {
                faults.Add(Sentence.Of($"The {name} must be above 0 {unit}, not {value}."));
            }
        }
    }

    /// <summary>The faults that the recipe has for a channel of this rate.</summary>
    public static IEnumerable<string> Check(SignalRecipe recipe, double rate)
    {
        var faults = Check(recipe).ToList();
        if (faults.Count > 0)
        {
            return faults;
        }

        Frequency("band's lower edge", recipe.Band?.Low);
        Frequency("notch", recipe.Notch);
        if (recipe.Resample / rate is > MostUpsampling or < 1.0 / Resampler.LargestDenominator)
        {
            var (lowest, highest) = (rate / Resampler.LargestDenominator, rate * MostUpsampling);
            faults.Add(Sentence.Of(
                $"{rate:G6} Hz cannot be resampled to {recipe.Resample} Hz; choose {lowest:G6} to {highest:G6} Hz."));
        }

        Length("window", recipe.Window);
        Length("step", recipe.Step);
        return faults;

        void Frequency(string name, double? hertz)
        {
            if (hertz >= rate / 2)
            {
                faults.Add(Sentence.Of($"The {name}, {hertz} Hz, must be below half the rate of {rate:G6} Hz."));
            }
            else if (hertz < rate * LowestFrequency)
            {
                faults.Add(Sentence.Of(
                    $"The {name}, {hertz} Hz, must be at least {rate * LowestFrequency:G6} Hz at a rate of {rate:G6} Hz."));
            }
        }

        void Length(string name, double? seconds)
        {
            var prepared = recipe.Resample ?? rate;
            if (seconds * prepared <= 0.5)
            {
                faults.Add(Sentence.Of($"The {name}, {seconds} s, is shorter than a sample at {prepared:G6} Hz."));
            }
        }
    }
}
