using System.Text.Json;
using Biosweep.Signals.Features;
using Biosweep.Studies;

namespace Biosweep.Application.Agent.Answering;

/// <summary>
/// The site's record of every request, a line of JSON for each. A line is on the disk before anything is sent, so the log is also
/// the account of what each recording has disclosed.
/// </summary>
internal sealed class RequestLog
{
    private readonly string _path;
    private readonly Dictionary<string, List<FeatureRecipe>> _sent = [];

    /// <exception cref="InputException">A line is damaged, so it is unknown what was sent.</exception>
    public RequestLog(string path)
    {
        _path = path;
        Read().ForEach(Count);
    }

    /// <summary>Every entry, the oldest first. A last line that a crash cut short is none: nothing was sent for it.</summary>
    public List<LoggedRequest> Read()
    {
        using var file = Open(_path);
        using var reader = new StreamReader(file);
        var (entries, isWhole) = (new List<LoggedRequest>(), WholeLength(file) == file.Length);
        file.Position = 0;
        while (reader.ReadLine() is { } line && (isWhole || !reader.EndOfStream))
        {
            entries.Add(Parse(line) ?? throw new InputException(
                $"{_path}:{entries.Count + 1}",
                "This line is damaged, so it is unknown what the site has sent. Restore the log, or delete the line."));
        }

        return entries;
    }

    /// <summary>The recipes that were ever accepted for a recording.</summary>
    public IEnumerable<FeatureRecipe> SentOf(string hash) => _sent.GetValueOrDefault(hash, []);

    public void Append(LoggedRequest entry)
    {
        using (var file = Open(_path))
        {
            file.SetLength(WholeLength(file));
            file.Seek(0, SeekOrigin.End);
            file.Write([.. JsonSerializer.SerializeToUtf8Bytes(entry, LogJson.Default.LoggedRequest), (byte)'\n']);
            file.Flush(flushToDisk: true);
        }

        Count(entry);
    }

    private static FileStream Open(string path) => new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);

    /// <summary>Up to the last line break.</summary>
    private static long WholeLength(FileStream file)
    {
        var length = file.Length;
        while (length > 0 && file.Seek(length - 1, SeekOrigin.Begin) >= 0 && file.ReadByte() != '\n')
        {
            length--;
        }

        return length;
    }

    private static LoggedRequest? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, LogJson.Default.LoggedRequest);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void Count(LoggedRequest entry)
    {
        foreach (var (recipe, recordings) in entry.Decision == Decision.Accepted ? entry.Items : [])
        {
            foreach (var hash in recordings)
            {
                _sent[hash] = [.. SentOf(hash), recipe.Features];
            }
        }
    }
}
