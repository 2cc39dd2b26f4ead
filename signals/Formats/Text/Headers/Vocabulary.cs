using System.Text.RegularExpressions;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>The words by which headings are known.</summary>
internal static partial class Vocabulary
{
    public const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>Anything longer is a sentence, not a name.</summary>
    public const int LongestName = 120;

    private const string TimeWords =
        "time|times|timestamps?|zeit|zeitstempel|temps|tiempo|tempo|tijd|tid|czas|aika|zaman|время|час|时间|時間"
        + "|zeitpunkt|horodatage|süre|čas|idő|timp|vrijeme|waktu|χρόνος|時刻|时间戳|タイムスタンプ|시간";

    private const string ClassWords = "class|klasse|classe|clase|класс|label|target|category|outcome";

    /// <summary>A name without apostrophes around it or control characters in it.</summary>
    public static string Clean(string cell) =>
        string.Concat(cell.Take(LongestName).Select(c => char.IsControl(c) ? ' ' : c)).Trim(' ', '\'', '"');

    public static Meaning MeaningOf(string? name, string? unit)
    {
        if (unit is not null && UnitNames.IsVoltage(unit))
        {
            return Meaning.Signal;
        }

        name ??= "";
        return Time.IsMatch(name) ? Meaning.Time
            : Counter.IsMatch(name) ? Meaning.Counter
            : Remark.IsMatch(name) ? Meaning.Remark
            : (UnitNames.SecondsIn(unit) ?? UnitNames.SecondsIn(name)) is not null || MaybeTime.IsMatch(name) ? Meaning.MaybeTime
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

    /// <summary>Whether a column is for the class that a model would predict.</summary>
    public static bool IsClassName(string? name) => name is not null && ClassName.IsMatch(name);

    /// <summary>Whether a column is for something that is the same throughout a recording, such as the subject.</summary>
    public static bool IsCaseAttribute(string? name) => name is not null && CaseAttribute.IsMatch(name);

    /// <summary>Whether a name has a word such as EMG, lead or channel.</summary>
    public static bool IsSignalName(string? name) => name is not null && Signal.IsMatch(name);

    /// <summary>Whether a name has a word for time.</summary>
    public static bool HasTimeWord(string name) => TimeWord.IsMatch(name);

    [GeneratedRegex($@"(?<!\p{{L}})({TimeWords})(?!\p{{L}})|time", Options)]
    private static partial Regex TimeWord { get; }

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

    [GeneratedRegex($@"^({ClassWords}|marker|event|trigger|status|state|phase|condition|task|activity|stimulus|cue"
        + @"|gesture|movement|motion|geste|gesto|bewegung|mouvement|movimi?ento|etiqueta|étiquette|метка|жест|标签|动作|ラベル)"
        + @"(s|[ _]?(name|label))?$", Options)]
    private static partial Regex LabelName { get; }

    [GeneratedRegex(@"^((subject|subj|participant|patient|person|proband|sujet|sujeto|paciente|пациент|file|recording)"
        + @"([ _]?(id|name|code|no\.?|nr|number))?|record[ _]?(id|name)|age|sex|gender|bmi|diagnosis|alter|geschlecht|âge|sexe"
        + @"|edad|sexo|возраст|пол|年龄|性别|age\W*_?\(?y\w*\)?|trial_type)$", Options)]
    private static partial Regex CaseAttribute { get; }

    [GeneratedRegex($@"^({ClassWords})$", Options)]
    private static partial Regex ClassName { get; }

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
