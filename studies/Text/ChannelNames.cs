using Biosweep.Signals;

namespace Biosweep.Studies.Text;

/// <summary>Compares the names that different files give their channels.</summary>
internal static class ChannelNames
{
    // What programs call a channel when nobody has named it.
    private static readonly HashSet<string> Placeholders =
    [
        "", "ch", "chan", "channel", "col", "column", "var", "signal", "sig", "data", "value", "values", "val", "sample",
        "samples",
        "amplitude", "voltage", "raw", "x", "y",
    ];

    private static readonly Dictionary<string, string> Kinds =
        new() { ["emg"] = "EMG", ["semg"] = "EMG", ["ecg"] = "ECG", ["ekg"] = "ECG" };

    private static readonly char[] Digits = [.. "0123456789"];

    /// <summary>The same for names that differ only in case, spacing, separators, or the spelling of an ECG lead.</summary>
    public static string Key(string name) => Resemblance.Key(LeadNames.Standard(name) ?? name);

    /// <summary>
    /// Whether two different names say that the channels hold different things. A placeholder says nothing, and <c>EMG</c> or
    /// <c>ECG</c> only what kind of signal it is.
    /// </summary>
    public static bool Conflict(string name, string other)
    {
        var (one, two) = (Key(name), Key(other));
        var (first, second) = (one.TrimEnd(Digits), two.TrimEnd(Digits));
        if (first == second)
        {
            return one != first && two != second;
        }

        return !Placeholders.Contains(first) && !Placeholders.Contains(second)
            && (Kinds.GetValueOrDefault(first), Kinds.GetValueOrDefault(second)) switch
            {
                (null, null) => true,
                ("EMG", null) => LeadNames.Standard(other) is not null,
                (null, "EMG") => LeadNames.Standard(name) is not null,
                var (kind, otherKind) => kind is not null && otherKind is not null && kind != otherKind,
            };
    }

    /// <summary>
    /// What a channel's name says beyond the name of its file: <c>biceps</c> for <c>s01_biceps</c> in <c>s01.mat</c>. Null if
    /// that is nothing.
    /// </summary>
    public static string? Own(string? name, string file)
    {
        var (whole, text) = (Path.GetFileName(file), name ?? "");
        string[] parts = text.Length == 0 ? [] : [whole, Path.GetFileNameWithoutExtension(whole), whole.Split('.')[0]];
        foreach (var part in parts)
        {
            // MATLAB puts an x before a name that starts with a digit, and has no separator but the underscore.
            if (Key(text) is var key && (key == Key(part) || key == Key("x" + part)))
            {
                return null;
            }

            var at = part.Length < 2 ? -1 : text.IndexOf(part, StringComparison.OrdinalIgnoreCase);
            if (at >= 0 && !IsInWord(at - 1) && !IsInWord(at + part.Length) && part.Any(char.IsDigit))
            {
                text = text.Remove(at, part.Length).Trim(' ', '_', '-', '.', ':', ',');
            }
        }

        return text.Length > 0 ? text : null;

        bool IsInWord(int index) => char.IsLetterOrDigit(text.ElementAtOrDefault(index));
    }
}
