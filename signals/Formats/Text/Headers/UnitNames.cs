using System.Text.RegularExpressions;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>The ways in which units are written. A unit is kept as the file spells it.</summary>
internal static partial class UnitNames
{
    /// <summary>A pattern for the word "unit" as the key of a header's line.</summary>
    public const string KeyWords = "units?|einheit(en)?|unités?|unidad(es?)?|unità|unitat|unitate|eenheid|enhe[dt]|yksikkö"
        + "|jednost?ka|jedinica|(mérték)?egység|birim|satuan|μονάδα|единиц[аы]( измерения)?|одиниц[яі]|单位|單位|単位|단위";

    private const string Volts = "[nuµμm]?v|(mi[ck]ro|mill?i|[mu])?volt(s|ios?)?|м?к?в|(микро|милли)?вольт|[微毫]伏特?"
        + "|(マイクロ|ミリ)ボルト";

    /// <summary>A unit without brackets, or null for a cell that says there is none.</summary>
    public static string? Read(string cell)
    {
        cell = Vocabulary.Clean(WideCharacters.Narrow(cell));
        var unit = cell is ['(', .. var inner, ')'] ? inner : cell.Trim('[', ']');
        return unit is "" or "*" or "-" ? null : unit;
    }

    public static bool IsUnit(string text) => text.Length <= 32 && (Unit.IsMatch(text) || SecondsIn(text) is not null);

    public static bool IsVoltage(string text) => Voltage.IsMatch(text);

    /// <summary>The one unit of voltage that a phrase names. That of a quantity (±5 mV) or a ratio (adu/mV) is not it.</summary>
    public static string? VoltageIn(string phrase) =>
        VoltageWord.Matches(WideCharacters.Narrow(phrase)).Select(match => match.Value).Distinct().ToArray() is [var only]
            ? only
            : null;

    /// <summary>The length of a unit of time, or null for any other text.</summary>
    public static double? SecondsIn(string? unit) => unit?.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "sek" or "seg" or "sn" or "с" or "сек" or "秒" or "초"
            or "sekunden" or "secondes" or "segundos" or "secondi" or "seconden" or "sekunder" => 1,
        "ms" or "msec" or "msecs" or "msek" or "mseg" or "millis" or "millisec" or "millisecond" or "milliseconds" or "мс"
            or "毫秒" or "ミリ秒" or "millisekunden" or "millisecondes" or "milisegundos" or "millisecondi" => 1e-3,
        "us" or "µs" or "μs" or "usec" or "µsec" or "micros" or "microsec" or "microseconds" or "мкс" or "微秒" => 1e-6,
        "ns" or "nanoseconds" => 1e-9,
        "min" or "minutes" or "мин" => 60,
        "hr" or "hrs" or "hours" => 3600,
        _ => null,
    };

    [GeneratedRegex($"^({Volts})$", Vocabulary.Options)]
    private static partial Regex Voltage { get; }

    [GeneratedRegex(@"(?<![\p{L}/]|\d ?|per )((?-i:[nuµμm]V)|(mi[ck]ro|milli)volts?)(?![\p{L}/*·^²\d])", Vocabulary.Options)]
    private static partial Regex VoltageWord { get; }

    [GeneratedRegex($@"^(([nuµμmck]?(v|g|n|m|s|pa|hz|w|ohms?|Ω)|[nuµμm][atl]|nm|nmm|{Volts}|deg(rees?)?|°c?|rad|%"
        + @"|mmhg|cmh2o|bpm|a\.?u\.?|adc|adu|lsb|counts?|bits?|raw|no_units|l(?=/))([/.*·]\w+|\^?[23²³])*"
        + @"|[ymd/ -]*h*:?mm:ss\S*)$", Vocabulary.Options)]
    private static partial Regex Unit { get; }
}
