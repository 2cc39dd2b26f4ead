using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// A stored JSON file: <c>{"format":1,"checksum":"…","content":…}</c>, the checksum being of the content's bytes.
/// </summary>
internal static class Document
{
    private static readonly int HeadLength = Head([], StoredFormat.First).Length;

    public static byte[] Write<T>(T content, JsonTypeInfo<T> type, int format = StoredFormat.First)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(content, type);
        return [.. Head(json, format), .. json, (byte)'}'];
    }

    public static T Read<T>(string key, ReadOnlySpan<byte> bytes, JsonTypeInfo<T> type) => IsSound(key, bytes)
        ? Parse(key, bytes[HeadLength..^1], type)
        : throw new DamagedBlobException(key, "does not match its checksum");

    /// <exception cref="NewerFormatException">It is of a later format.</exception>
    public static bool IsSound(string key, ReadOnlySpan<byte> bytes)
    {
        var format = StoredFormat.Declared(bytes) ?? StoredFormat.First;
        if (format > StoredFormat.Version)
        {
            throw new NewerFormatException($"The stored file {key}", format);
        }

        return format >= StoredFormat.First && bytes.Length > HeadLength && bytes.StartsWith(Head(bytes[HeadLength..^1], format));
    }

    public static T Parse<T>(string key, ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new DamagedBlobException(key, "does not hold what it should");
        }
    }

    private static byte[] Head(ReadOnlySpan<byte> content, int format) => Encoding.UTF8.GetBytes(Sentence.Of(
        $$"""{"format":{{format}},"checksum":"{{XxHash3.HashToUInt64(content):x16}}","content":"""));
}
