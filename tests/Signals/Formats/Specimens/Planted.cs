using System.Text;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Made-up details of a patient, which specimens hold where real files do, and no reader may pass on.</summary>
internal static class Planted
{
    public const string Name = "Quillfeather", Birth = "19540312", Number = "7731905", All = $"{Name} {Birth} {Number}";

    public static bool IsIn(string text) =>
        new[] { Name, Birth, Number }.Any(detail => text.Contains(detail, StringComparison.OrdinalIgnoreCase));

    /// <summary>In any encoding that pads with zeros.</summary>
    public static bool IsIn(byte[] bytes) => IsIn(Encoding.Latin1.GetString(Array.FindAll(bytes, value => value != 0)));
}
