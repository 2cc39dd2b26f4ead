using System.Security.Cryptography;
using System.Text;

namespace Biosweep.Storage.Access;

/// <summary>A person's secret: 256 random bits after a prefix by which it can be found and hidden in text.</summary>
internal static class Token
{
    public const string Prefix = "bsw_";

    public static string New() => Prefix + RandomNumberGenerator.GetHexString(64, lowercase: true);

    public static bool IsWellFormed(string text) =>
        text.StartsWith(Prefix, StringComparison.Ordinal) && Keys.IsHash(text[Prefix.Length..]);

    /// <summary>What is stored of it. A token cannot be guessed, so the hash needs no salt and need not be slow.</summary>
    public static string Hash(string token) => Keys.Hash(Encoding.UTF8.GetBytes(token));
}
