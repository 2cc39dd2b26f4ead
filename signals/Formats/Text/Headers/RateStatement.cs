using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>A sampling rate that a header states, as a rate or as an interval.</summary>
/// <param name="Hertz">The rate.</param>
/// <param name="Explicit">Whether it speaks of sampling, and not merely of a rate or a frequency.</param>
internal readonly partial record struct RateStatement(double Hertz, bool Explicit)
{
    /// <summary>A pattern for the units of a rate.</summary>
    public const string Hz = $@"k?hz|к?гц|{HertzInFull}|k?sps|k?s/s|samples?( per |/)s(ec(ond)?)?";

    private const int LongestStatement = 400;

    // A lower frequency in a name is more likely that of the mains or of a stimulus.
    private const double LowestMentioned = 100;

    private const string HertzInFull = @"hertz\w*|herc\w*|hertsi\w*|герц\w*|赫兹|赫茲|ヘルツ|헤르츠";

    private const string RateWords = @"sampl(e|es|ing)?[ _-]?(rate|freq(uency|\.)?)|sampled at|(acquisition|scan)[ _]rate"
        + @"|(abtast|mess)(rate|frequenz)|(sampl\w*|bemonsterings|meet)(fre[kq]\w+|hastig\w+|snelheid)|näytteenotto\w+"
        + @"|(fréquence|taux) d.échantillonnage|(frecuencia|tasa|velocidad) de muestreo|(taxa|frequência) de amostra(gem)?"
        + @"|frequenza di campionamento|(частота|швидкість) (дискретиза|выбор|вибір|замер|опрос|оцифров)\w+"
        + @"|częstotliwość próbkowania|vzorkovací frekvenc\w|mintavételi (frekvencia|sebesség)|örnekleme (hızı|frekansı|oranı)"
        + @"|[采採取][样樣](速?率|[频頻]率)|サンプ(ル|リング)(レート|周波数)|샘플(링)? ?(률|속도|레이트|주파수)";

    private const string FilterWords = @"filt|pass|notch|band|cut|mains|hum\b|stim|tone|sine|power|\b[lhb]pf?\b|_[lhb]pf?_"
        + @"|netz|grenz|coupure|corte|фильтр|срез|滤波|フィルタ|[0-9] ?(hz)? ?([-–~]|to) ?[0-9]";

    // An optional unit in brackets, any punctuation, the number and an optional unit.
    private const string Value = @"[ _]?([(\[](?<unit>[^()\[\]]{1,12})[)\]]|(in )?(?<unit>k?hz|ms))?[\s:=,;""']*(of |is )?"
        + Number
        + @"\s*[(\[]?(?<unit>(" + Hz + @"|k|[mµμu]?s(ec(onds?)?)?|мс)(?!\p{L}))?";

    private const string Number = @"(?<number>[0-9]{1,2}[ \t\u00A0][0-9]{3}(?= ?hz)|[0-9]*[.,]?[0-9]+(e[-+]?[0-9]+)?)";

    /// <summary>The rate that a line states, if it does.</summary>
    public static RateStatement? Find(string line)
    {
        line = WideCharacters.Narrow(line[..Math.Min(line.Length, LongestStatement)]).Trim().TrimStart('#', '%', '/', ' ', '"');
        return !line.AsSpan().ContainsAnyInRange('0', '9') ? null
            : Read(SamplingRate.Match(line), isExplicit: true)
                ?? Read(SamplingInterval.Match(line), isExplicit: true, isInterval: true)
                ?? Read(BareRate.Match(line), isExplicit: false)
                ?? (SpelledOut.Match(line) is { Success: true } match && !Filter.IsMatch(line) ? Mentioned(match) : null);
    }

    /// <summary>The rate in a name or a description: a stated one, or else its only frequency, if no filter's.</summary>
    public static RateStatement? InPhrase(string phrase) =>
        Find(phrase) is { Explicit: true } stated ? stated
        : Frequency.Matches(phrase) is [var only] && !Filter.IsMatch(phrase) ? Mentioned(only)
        : null;

    /// <summary>Whether a line starts with a word for the rate and gives its value, and so is no row of names.</summary>
    public static bool IsKeyAndValue(string line) => SamplingRate.Match(line) is { Success: true, Index: 0 };

    private static RateStatement? Mentioned(Match match) =>
        Read(match, isExplicit: false) is { Hertz: >= LowestMentioned } rate ? rate : null;

    private static RateStatement? Read(Match match, bool isExplicit, bool isInterval = false)
    {
        if (!match.Success)
        {
            return null;
        }

        var (digits, unit) = (match.Groups["number"].Value, match.Groups["unit"].Value.ToLowerInvariant());
        var seconds = UnitNames.SecondsIn(unit) ?? (match.Groups["seconds"].Success ? 1 : null);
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

    [GeneratedRegex($@"({RateWords}|samples per second(?=\s*[:=,;\t])|(?<![\p{{L}}\d])(fs|srate|sfreq)(?=\W*[:=(\[\t]))" + Value,
        Vocabulary.Options)]
    private static partial Regex SamplingRate { get; }

    [GeneratedRegex(@"(sampl(e|ing)[ _]?(interval|period)|^interval|^time[ _]?step|^dt|^(?<seconds>delta[ _]?[xt]))" + Value
        + "|^" + Number + @" ?(?<unit>\p{L}+)/sample", Vocabulary.Options)]
    private static partial Regex SamplingInterval { get; }

    [GeneratedRegex(@"^((data |analog )?rate|freq(uency)?|frequenza?|fréquence|frecuencia|частота)" + Value
        + @"[)\]""]?\s*($|[,;\t])|^" + Number + @"\s*(?<unit>" + Hz + ")$", Vocabulary.Options)]
    private static partial Regex BareRate { get; }

    // Apple's exports spell the unit out, under a key in any language.
    [GeneratedRegex($@"^\p{{L}}[^0-9,;\t]*[,;\t][ ""]*{Number}\s*(?<unit>{HertzInFull})\W*$", Vocabulary.Options)]
    private static partial Regex SpelledOut { get; }

    [GeneratedRegex($@"(?<![0-9.]){Number}[ _]?(?<unit>{Hz})(?!\p{{L}})", Vocabulary.Options)]
    private static partial Regex Frequency { get; }

    [GeneratedRegex(FilterWords, Vocabulary.Options)]
    private static partial Regex Filter { get; }
}
