using System.Text;
using Biosweep.Studies.Text;

namespace Biosweep.Reports;

/// <summary>A file that has no place yet: a command saves it in a folder, and a page sends it.</summary>
/// <param name="Name">A plain name, with none of a user's text in it.</param>
/// <param name="WriteAsync">Writes it. It may write synchronously, and leaves the stream open.</param>
internal sealed record NamedFile(string Name, Func<Stream, Task> WriteAsync)
{
    public static NamedFile OfText(string name, string text) =>
        new(name, stream => stream.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask());

    /// <summary>
    /// Excel garbles UTF-8 that has no byte-order mark, while some readers take the mark for part of the first header. So only
    /// tables that need it get it.
    /// </summary>
    public static NamedFile OfCsv(string name, Action<CsvWriter> write, bool isAscii) => new(name, async stream =>
    {
        await using var writer = new StreamWriter(stream, new UTF8Encoding(!isAscii), 1 << 16, leaveOpen: true);
        write(new(writer));
    });

    /// <summary>The same for a table that is small enough to be looked through first.</summary>
    public static NamedFile OfCsv(string name, Action<CsvWriter> write)
    {
        using var writer = new StringWriter();
        write(new(writer));
        return OfText(name, writer.ToString() is var text && Ascii.IsValid(text) ? text : "\uFEFF" + text);
    }
}
