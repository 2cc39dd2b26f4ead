using System.IO.Compression;
using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Npy;

/// <summary>NumPy's file of one array, and the ZIP archive of several that <c>savez</c> writes.</summary>
internal sealed class NpyFormat() : RecordingFormat("npy", "NumPy NPY and NPZ")
{
    private const int ZipNameLength = 26, ZipName = 30;

    public override bool Recognises(SourceFile file) => NpyArray.Begins(file.Start) || IsArchive(file.Start);

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var variables = new VariableSet(file);
        if (IsArchive(file.Start))
        {
            ReadArchive(variables);
        }
        else
        {
            NpyArray.Read(variables, new(file, file.Rewind(), file.Length, "its array"), "");
        }

        return new ArrayRecording(variables, options).Assemble();
    }

    private static bool IsArchive(ReadOnlySpan<byte> start) =>
        start.StartsWith("PK\x03\x04"u8) && start.Length > ZipName &&
        start[..Math.Min(start.Length, ZipName + new ByteOrder(false).UInt16(start[ZipNameLength..]))].EndsWith(".npy"u8);

    private static void ReadArchive(VariableSet variables)
    {
        var file = variables.File;
        try
        {
            using var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
            var entries = archive.Entries.Where(entry => entry.Name.EndsWith(".npy", StringComparison.Ordinal)).ToArray();
            variables.Expand(entries.Sum(entry => Math.Abs((double)entry.Length)));
            foreach (var (index, entry) in entries.Index())
            {
                using var stream = entry.Open();
                NpyArray.Read(variables, new(file, stream, entry.Length, Sentence.Of($"array {index + 1}")), entry.Name[..^4]);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw file.Error("The directory of the NPZ archive is cut short or damaged. Save it again.", error);
        }
    }
}
