using System.IO.Compression;
using Biosweep.Reports.Tables;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Results;

namespace Biosweep.Reports;

internal enum FileKind
{
    Csv,
    Parquet,
    Figures,
}

/// <summary>An experiment's files of one kind, and the zip file in which they travel.</summary>
internal static class ResultFiles
{
    public static async Task<IReadOnlyList<NamedFile>> OfAsync(
        FileKind kind, IStore store, FinishedExperiment experiment, CancellationToken cancellation) => kind == FileKind.Figures
        ? (await Report.OfAsync(store, experiment, cancellation)).FigureFiles()
        : await ResultTables.LoadAsync(
            store, experiment, kind == FileKind.Csv ? TableFormat.Csv : TableFormat.Parquet, cancellation);

    /// <summary>Gives a temporary file, which only this user can read and which goes when it is closed.</summary>
    public static async Task<Stream> ZipAsync(IReadOnlyList<NamedFile> files)
    {
        var packed = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        try
        {
            await using (var zip = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
            {
                foreach (var file in files)
                {
                    await using var entry = await zip.CreateEntry(file.Name, CompressionLevel.Fastest).OpenAsync();
                    await file.WriteAsync(entry);
                }
            }

            packed.Position = 0;
            return packed;
        }
        catch
        {
            await packed.DisposeAsync();
            throw;
        }
    }

    /// <summary>The files of such a zip file. Folders in their names are dropped, so that none can be saved elsewhere.</summary>
    public static IReadOnlyList<NamedFile> Unzip(byte[] packed) =>
    [
        .. new ZipArchive(new MemoryStream(packed)).Entries.Select(entry => new NamedFile(
            Path.GetFileName(entry.Name),
            async stream =>
            {
                await using var content = await entry.OpenAsync();
                await content.CopyToAsync(stream);
            })),
    ];
}
