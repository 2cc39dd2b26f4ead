using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Headers;

namespace Biosweep.Signals.Formats.Text.Arrangements;

/// <summary>The headings that show a table to have something other than a sample of every channel in each row.</summary>
internal static partial class ColumnWords
{
    /// <summary>The heading of a column that says which channel a row belongs to.</summary>
    [GeneratedRegex(@"^((e[mck]g[ _]?)?(lead|channel|chan|ch)|electrode|muscle|sensor|signal|variable|series|axis|side|seite"
        + @"|ableitung|kana+[lł]|muskel|elektrode|canale?|d[eé]riva(tion|ción|zione|ção)|voie|m[uú]sculo|afleiding|отведение"
        + @"|канал|мышца|导联|通道|誘導|チャンネル|채널)([ _]?(name|label|id|no\.?|nr|number|index))?$", Vocabulary.Options)]
    public static partial Regex ChannelKey { get; }

    /// <summary>What a channel is commonly called.</summary>
    [GeneratedRegex(@"^((lead|d|ml)[ _]?)?(i{1,3}|av[rlf]|v\d)$|^(ch|chan|channel)[ _]?\d+$|e[mck]g"
        + @"|biceps|triceps|deltoid|flexor|extensor|tibialis|soleus|gastroc|vastus|rectus|trapezius", Vocabulary.Options)]
    public static partial Regex ChannelName { get; }

    /// <summary>The heading of a column of values that does not say what they are of.</summary>
    [GeneratedRegex(@"^(val(ue|or|eur|ore)?|(mess)?wert|waarde|värde|wartość|amplitude|voltage|значение|数?值|値|값)(?!\p{L})",
        Vocabulary.Options)]
    public static partial Regex Value { get; }

    [GeneratedRegex($"^({UnitNames.KeyWords})$", Vocabulary.Options)]
    public static partial Regex Unit { get; }

    /// <summary>A person's height, unless the table has times.</summary>
    [GeneratedRegex(@"^(height|größe|taille|altura|рост|身高)([ _]?c?m)?$", Vocabulary.Options)]
    public static partial Regex Height { get; }

    /// <summary>A word for a feature within a heading.</summary>
    [GeneratedRegex(@"(?<!\p{L})(mean|median|std|sd|var|variance|min|max|rms|mav|iemg|wl|zc|ssc|wamp|mnf|mdf|skew(ness)?"
        + @"|kurt(osis)?|entropy|sdnn|rmssd|pnn50|feat(ure)?[ _]?\d+)(?![\p{L}\d])", Vocabulary.Options)]
    public static partial Regex Feature { get; }

    /// <summary>A heading with a number at its end, and the stem before that.</summary>
    [GeneratedRegex(@"^(?<stem>.*?)[ _.\[(]*\d+[\])]?$", Vocabulary.Options)]
    public static partial Regex Numbered { get; }
}
