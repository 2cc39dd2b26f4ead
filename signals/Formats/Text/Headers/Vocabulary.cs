using System.Text.RegularExpressions;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>The words by which headings and units are known.</summary>
internal static partial class Vocabulary
{
    public const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>Anything longer is a sentence, not a name.</summary>
    public const int LongestName = 120;

    private const string TimeWords =
        "time|times|timestamps?|zeit|zeitstempel|temps|tiempo|tempo|tijd|tid|czas|aika|zaman|время|час|时间|時間";

    /// <summary>Reads a heading such as <c>EMG (mV)</c>, <c>X[s]</c>, <c>Biceps,uV</c> or <c>time_ms</c>.</summary>
    public static Heading ReadHeading(string cell)
    {
        cell = Clean(cell);
        var match = NameAndUnit.Match(cell);
        var (name, unit) = (match.Groups["name"].Value.Trim(), match.Groups["unit"].Value.Trim());
        if (match.Groups["suffix"].Success)
        {
            // The suffix stays in the name. It is also the unit if it is a time, or a voltage other than a bare v.
            var sure = Voltage.IsMatch(unit) ? unit.Length > 1 : SecondsIn(unit) is not null;
            return new(cell, sure ? unit : null);
        }

        return match.Success && (IsUnit(unit) || unit.Length == 0 || (cell.EndsWith(']') && !unit.All(char.IsAsciiDigit)))
            ? new(NullIfEmpty(name), NullIfEmpty(unit))
            : new(NullIfEmpty(cell));
    }

    /// <summary>A name without apostrophes around it or control characters in it.</summary>
    public static string Clean(string cell) =>
        string.Concat(cell.Take(LongestName).Select(c => char.IsControl(c) ? ' ' : c)).Trim(' ', '\'', '"');

    /// <summary>A unit without brackets, or null for a cell that says there is none.</summary>
    public static string? ReadUnit(string cell) =>
        (Clean(cell) is ['(', .. var inner, ')'] ? inner : Clean(cell).Trim('[', ']')) is not ("" or "*" or "-") and var unit
            ? unit
            : null;

    public static bool IsUnit(string text) => text.Length <= 32 && (Unit.IsMatch(text) || SecondsIn(text) is not null);

    /// <summary>The length of a unit of time, or null for any other text.</summary>
    public static double? SecondsIn(string? unit) => unit?.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "sek" or "seg" or "с" or "сек" => 1,
        "ms" or "msec" or "msecs" or "millis" or "millisec" or "millisecond" or "milliseconds" or "мс" => 1e-3,
        "us" or "µs" or "μs" or "usec" or "µsec" or "micros" or "microsec" or "microseconds" or "мкс" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        "min" or "minutes" or "мин" => 60,
        "hr" or "hrs" or "hours" => 3600,
        _ => null,
    };

    public static Meaning MeaningOf(string? name, string? unit)
    {
        if (unit is not null && Voltage.IsMatch(unit))
        {
            return Meaning.Signal;
        }

        name ??= "";
        return Time.IsMatch(name) ? Meaning.Time
            : Counter.IsMatch(name) ? Meaning.Counter
            : Remark.IsMatch(name) ? Meaning.Remark
            : SecondsIn(unit) is not null || SecondsIn(name) is not null || MaybeTime.IsMatch(name) ? Meaning.MaybeTime
            : MaybeCounter.IsMatch(name) ? Meaning.MaybeCounter
            : unit is not null || Signal.IsMatch(name) ? Meaning.Signal
            : MadeUp.IsMatch(name) ? Meaning.Unnamed
            : Meaning.Unknown;
    }

    /// <summary>Whether a cell reads as a line of a form, with a key, a date or a file's name, and so as no heading.</summary>
    public static bool IsFreeText(string cell) => cell.Length > LongestName || FreeText.IsMatch(cell);

    /// <summary>Whether a cell is a key such as "Patient", so that the next cell may be personal.</summary>
    public static bool IsPersonalKey(string cell) => PersonalKey.IsMatch(cell);

    /// <summary>Whether a column is for labels, which may be numbers in one row and words in the next.</summary>
    public static bool IsLabelName(string? name) => name is not null && LabelName.IsMatch(name);

    private static string? NullIfEmpty(string text) => text.Length > 0 ? text : null;

    [GeneratedRegex(@"^(?<name>.*?)(\((?<unit>([^()]|\([^()]*\))*)\)|\[(?<unit>[^\[\]]*)\]|(, ?| / | in )(?<unit>[^ ,]+)"
        + @"|(?<suffix>[_/ ])(?<unit>\p{L}+))$", Options)]
    private static partial Regex NameAndUnit { get; }

    [GeneratedRegex(@"^([nuµμm]?v|(micro|milli|[mu])?volts?|м?к?в)$", Options)]
    private static partial Regex Voltage { get; }

    [GeneratedRegex(@"^(([nuµμmck]?(v|g|n|m|s|pa|hz|w|ohms?|Ω)|[nuµμm][atl]|nm|nmm|(micro|milli|[mu])?volts?|м?к?в"
        + @"|deg(rees?)?|°c?|rad|%"
        + @"|mmhg|cmh2o|bpm|a\.?u\.?|adc|adu|lsb|counts?|bits?|raw|no_units|l(?=/))([/.*·]\w+|\^?[23²³])*"
        + @"|[ymd/ -]*h*:?mm:ss\S*)$", Options)]
    private static partial Regex Unit { get; }

    [GeneratedRegex($@"^((elapsed|unix|system|sample|date)[ _]?)?({TimeWords})([ _]?stamps?)?([ _/]\p{{L}}{{1,4}})?$|^x_value$",
        Options)]
    private static partial Regex Time { get; }

    [GeneratedRegex($@"(?<!\p{{L}})({TimeWords})(?!\p{{L}})|time|^(t|x|ts|ticks?|clock|elapsed|epoch|date)[ _.]?\d*$", Options)]
    private static partial Regex MaybeTime { get; }

    [GeneratedRegex(@"^((sub[ _]?)?frames?|nseq|index|idx|counter|(sample|frame|packet|package|row|seq(uence)?)"
        + @"[ _]?(index|idx|number|num|no\.?|nr|id|#|count(er)?))$", Options)]
    private static partial Regex Counter { get; }

    [GeneratedRegex(@"^(samples?|scan|seq(uence)?|packet|points?|rows?|line|count|number|num|n[or]?\.?|i|id|#|№)$|index|counter",
        Options)]
    private static partial Regex MaybeCounter { get; }

    [GeneratedRegex(@"^(comments?|notes?|remarks?|annotations?|activity|marker ?names?)$", Options)]
    private static partial Regex Remark { get; }

    [GeneratedRegex(@"^(marker|event|label|trigger|class|status)s?$", Options)]
    private static partial Regex LabelName { get; }

    [GeneratedRegex(@"e[mckex]g|э[мкэ]г|(?<!\p{L})(ch|chan|channel|kanal|canal|канал|lead|signal|value|voltage"
        + @"|amplitude|force|angle"
        + @"|ml?ii|ii|iii|av[rlf])(?!\p{L})", Options)]
    private static partial Regex Signal { get; }

    [GeneratedRegex(@"^(unnamed: ?|col(umn)?[ _]?|var|field)?\d*$", Options)]
    private static partial Regex MadeUp { get; }

    [GeneratedRegex(@"[:=]$|^(patient|subject|participant|operator|(\w+[ _])?name|born|dob|date)\b.*[:=]"
        + @"|\d{1,4}(?<mark>[-/.])\d\d?\k<mark>\d{2,4}"
        + @"|\.(txt|csv|log|acq|dat|edf)$", Options)]
    private static partial Regex FreeText { get; }

    [GeneratedRegex(@"^(patient|subject|participant|operator|proband|paciente|nombre|nom|пациент|фио|born|dob|birth|date of birth"
        + @"|(first|last|sur|full)?[ _]?name)([ _]?(name|id|date))?$", Options)]
    private static partial Regex PersonalKey { get; }
}
