namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>The full-width characters that Chinese, Japanese and Korean keyboards type in place of ASCII.</summary>
internal static class WideCharacters
{
    /// <summary>The text with ASCII in their place. Unicode normalisation would need ICU, which the command lacks.</summary>
    public static string Narrow(string text) => !text.AsSpan().ContainsAnyInRange('\u3000', '～') ? text : string.Concat(
        text.Select(c => c switch
        {
            >= '！' and <= '～' => ((char)(c - '！' + '!')).ToString(),
            '\u3000' => " ",
            '【' or '〔' or '〈' or '《' or '「' => "(",
            '】' or '〕' or '〉' or '》' or '」' => ")",
            '㎶' => "µV",
            '㎷' => "mV",
            '㎳' => "ms",
            '㎐' => "Hz",
            '㎑' => "kHz",
            _ => c.ToString(),
        }));
}
