using System.Globalization;
using System.Runtime.CompilerServices;

namespace Biosweep;

/// <summary>
/// An interpolated message whose numbers ignore the culture. Unlike a FormattableString, it may span lines with +.
/// </summary>
[InterpolatedStringHandler, Microsoft.CodeAnalysis.Embedded]
internal ref struct Sentence(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Of(Sentence sentence) => sentence._text.ToStringAndClear();

    public void AppendLiteral(string text) => _text.AppendLiteral(text);

    public void AppendFormatted<T>(T value, string? format = null) => _text.AppendFormatted(value, format);
}
