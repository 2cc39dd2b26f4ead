using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>A sampling rate that a header states, as a rate or as an interval.</summary>
/// <param name="Hertz">The rate.</param>
/// <param name="Explicit">Whether it speaks of sampling, and not merely of a rate or a frequency.</param>
internal readonly partial record struct RateStatement(double Hertz, bool Explicit)
{
    private const int LongestStatement = 400;

    private const string Hz = @"k?hz|к?гц|hertz|k?sps|k?s/s|samples?( per |/)s(ec(ond)?)?";

    // An optional unit in brackets, any punctuation, the number and an optional unit.
    private const string Value = @"[ _]?([(\[](?<unit>[^()\[\]]{1,12})[)\]]|(in )?(?<unit>k?hz|ms))?[\s:=,;""']*(of |is )?"
        + Number
        + @"\s*[(\[]?(?<unit>(" + Hz + @"|k|[mµμu]?s(ec(onds?)?)?|мс)(?!\p{L}))?";

    private const string Number = @"(?<number>[0-9]{1,2}[ \t\u00A0][0-9]{3}(?= ?hz)|[0-9]*[.,]?[0-9]+(e[-+]?[0-9]+)?)";

    /// <summary>The rate that a line states, if it does.</summary>
    public static RateStatement? Find(string line)
    {
        line = line[..Math.Min(line.Length, LongestStatement)].Trim().TrimStart('#', '%', '/', ' ', '"');
        return !line.AsSpan().ContainsAnyInRange('0', '9') ? null
            : Read(SamplingRate.Match(line), isExplicit: true)
                ?? Read(SamplingInterval.Match(line), isExplicit: true, isInterval: true)
                ?? Read(BareRate.Match(line), isExplicit: false);
    }

    private static RateStatement? Read(Match match, bool isExplicit, bool isInterval = false)
    {
        if (!match.Success)
        {
            return null;
        }

        var (digits, unit) = (match.Groups["number"].Value, match.Groups["unit"].Value.ToLowerInvariant());
        var seconds = Vocabulary.SecondsIn(unit) ?? (match.Groups["seconds"].Success ? 1 : null);
        var kilo = unit is ['k' or 'к', ..];

        // 2,048 Hz has a thousands separator, and 2.048 Hz may have one.
        var grouped = seconds is null && !kilo && digits.Length == 5 && CellValue.MayBeGrouped(digits);
        var number = CellValue.Of(string.Concat(digits.Where(c => !char.IsWhiteSpace(c) && !(grouped && c == ',')))).Value;
        var hertz = seconds is null ? number * (kilo ? 1000 : 1) : 1 / (number * seconds.Value);
        return Limits.IsRate(hertz) && !(grouped && digits[1] == '.') && (seconds is not null || !isInterval)
            ? new(RoundOffNoise(hertz), isExplicit)
            : null;
    }

    // Removes the last-digit noise of a division, so that 0.1 ms and 10 kHz are one rate.
    private static double RoundOffNoise(double hertz) =>
        Math.Abs(hertz - Math.Round(hertz)) < hertz * 1e-12 ? Math.Round(hertz) : hertz;

    [GeneratedRegex(@"(sampl(e|es|ing)?[ _-]?(rate|freq(uency|\.)?)|sampled at|(acquisition|scan)[ _]rate|abtast(rate|frequenz)"
        + @"|частота дискретизации|frecuencia de muestreo|(taxa|frequência) de amostragem|fréquence d.échantillonnage"
        + @"|frequenza di campionamento|samples per second(?=\s*[:=,;\t])|(?<![\p{L}\d])(fs|srate"
        + @"|sfreq)(?=\W*[:=(\[\t]))" + Value,
        Vocabulary.Options)]
    private static partial Regex SamplingRate { get; }

    [GeneratedRegex(@"(sampl(e|ing)[ _]?(interval|period)|^interval|^time[ _]?step|^dt|^(?<seconds>delta[ _]?[xt]))" + Value
        + "|^" + Number + @" ?(?<unit>\p{L}+)/sample", Vocabulary.Options)]
    private static partial Regex SamplingInterval { get; }

    [GeneratedRegex(@"^((data |analog )?rate|freq(uency)?|frequenz|частота)" + Value + @"[)\]""]?\s*($|[,;\t])"
        + "|^" + Number + @"\s*(?<unit>" + Hz + ")$", Vocabulary.Options)]
    private static partial Regex BareRate { get; }
}
