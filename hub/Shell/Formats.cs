namespace Biosweep.Hub.Shell;

/// <summary>Values as pages show them, whatever the server's culture.</summary>
internal static class Formats
{
    public static string Count(long count) => Sentence.Of($"{count:N0}");

    /// <summary>As a field or a script reads it.</summary>
    public static string Plain(double number) => Sentence.Of($"{number:0.######}");

    public static string Time(DateTimeOffset? time) =>
        time is null ? "" : Sentence.Of($"{time.Value.UtcDateTime:yyyy-MM-dd HH:mm} UTC");

    public static string Duration(double seconds) => seconds switch
    {
        < 120 => Sentence.Of($"{seconds:0.##} s"),
        < 7200 => Sentence.Of($"{seconds / 60:0.#} min"),
        _ => Sentence.Of($"{seconds / 3600:#,0.#} h"),
    };

    public static string Bytes(long bytes) => bytes switch
    {
        < 1_000 => Sentence.Of($"{bytes} B"),
        < 1_000_000 => Sentence.Of($"{bytes / 1e3:0.#} kB"),
        < 1_000_000_000 => Sentence.Of($"{bytes / 1e6:0.#} MB"),
        _ => Sentence.Of($"{bytes / 1e9:#,0.#} GB"),
    };
}
