using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>The text and the written numbers within a binary file.</summary>
internal static class HeaderText
{
    /// <summary>UTF-8 if it is valid, and otherwise Latin-1, which older writers use and in which nothing is invalid.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>A field padded with spaces or ended by a zero byte; null if it is blank.</summary>
    public static string? Field(ReadOnlySpan<byte> bytes) =>
        Decode(bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes).Trim() is { Length: > 0 } text ? text : null;

    /// <summary>A finite number with a decimal point or comma; null for anything else.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) &&
            double.IsFinite(value)
            ? value
            : null;

    /// <summary>A whole number that a double holds exactly, also when written as <c>360.0</c>; null for anything else.</summary>
    public static long? Whole(string? text) =>
        Number(text) is { } value && double.IsInteger(value) && Math.Abs(value) < 1L << 53 ? (long)value : null;
}
