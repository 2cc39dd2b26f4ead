using System.Collections.Concurrent;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Fetching;

/// <summary>Makes a folder hold a public database's records, its credit and a manifest.</summary>
internal sealed class Fetcher(PublicDatabase database, string folder, IProgress<ProgressUpdate> progress)
{
    private const string CreditFile = "CITATION.txt";

    // Enough to hide the wait between small files, and still polite to a public server.
    private const int Connections = 4;

    /// <summary>Gives the manifest's path.</summary>
    /// <exception cref="FetchException">A file could not be had as published.</exception>
    public async Task<string> RunAsync(Uri baseUrl, CancellationToken cancellation)
    {
        using var downloader = new Downloader(new(baseUrl, $"files/{database.Name}/{database.Version}/"));
        var files = ChecksumList.RecordFiles(await downloader.ReadTextAsync(ChecksumList.FileName, cancellation));
        var headers = files.FindAll(file => file.IsHeader);
        if (headers.Count != database.Records)
        {
            throw new FetchException($"The server's {ChecksumList.FileName} lists {headers.Count} records, and {database.Name} "
                + $"{database.Version} has {database.Records}. Check the base URL, and that no sign-in page stands in the way.");
        }

        try
        {
            Directory.CreateDirectory(folder);
            var (downloaded, replaced) = await DownloadAsync(downloader, files, cancellation);
            foreach (var name in replaced)
            {
                progress.Warn($"{name} differed from the published file, and was replaced.");
            }

            progress.Note($"All {files.Count} files match their published SHA-256; {downloaded} had to be downloaded.");
            OutputFile.TryCreate(Path.Combine(folder, CreditFile), string.Join('\n', database.Citation) + "\n");
            return WriteManifest(headers);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new FetchException($"Could not write in {folder}. {fault.Message}");
        }
    }

    private async Task<(int Downloaded, IEnumerable<string> Replaced)> DownloadAsync(
        Downloader downloader, List<PublishedFile> files, CancellationToken cancellation)
    {
        var (done, downloaded, replaced) = (0, 0, new ConcurrentQueue<string>());
        var options = new ParallelOptions { MaxDegreeOfParallelism = Connections, CancellationToken = cancellation };
        await Parallel.ForEachAsync(files, options, async (file, stop) =>
        {
            var existed = File.Exists(Path.Combine(folder, file.Name));
            if (await downloader.EnsureAsync(file, folder, stop))
            {
                Interlocked.Increment(ref downloaded);
                if (existed)
                {
                    replaced.Enqueue(file.Name);
                }
            }

            progress.Stage($"Fetching {database.Name}", Interlocked.Increment(ref done), files.Count);
        });
        return (downloaded, replaced);
    }

    private string WriteManifest(List<PublishedFile> headers)
    {
        var path = Path.Combine(folder, ManifestWriter.FileName);
        var text = ManifestWriter.Text(
            headers.ConvertAll(header => header.Name),
            database.Columns,
            i => database.Describe(headers[i].Record, File.ReadAllText(Path.Combine(folder, headers[i].Name))));
        if (!OutputFile.TryCreate(path, text) && File.ReadAllText(path) != text)
        {
            progress.Warn($"{path} has been edited, so it was left as it is. Remove it and fetch again for a fresh one.");
        }

        return path;
    }
}
