using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Spilling;
using Microsoft.Win32.SafeHandles;

namespace Biosweep.Signals.Formats;

/// <summary>
/// An open file, or the content of one in gzip. Reads are checked against its length, and every failure is a
/// <see cref="RecordingFormatException"/>.
/// </summary>
internal sealed class SourceFile : IDisposable
{
    private const int StartBytes = 4096;

    private readonly Stream _stored;

    // Asking a stream for its handle costs a system call.
    private readonly SafeFileHandle? _handle;
    private readonly DateTime? _written;
    private readonly Stream _content;
    private readonly byte[] _start;

    private SourceFile(string path, Stream stored, SpillFile spill)
    {
        (Path, _stored, _handle, _content, Spill) = (path, stored, (stored as FileStream)?.SafeFileHandle, stored, spill);
        (_written, Length) = (LastWritten(), StoredLength = stored.Length);
        _start = Read(0, Math.Min(Length, StartBytes), "its start");
    }

    private SourceFile(SourceFile packed, Stream content)
    {
        (Path, _stored, _handle, _content, Spill) = (packed.Path, packed._stored, packed._handle, content, packed.Spill);
        (_written, Length, StoredLength) = (packed._written, content.Length, packed.StoredLength);
        _start = Read(0, Math.Min(Length, StartBytes), "its start");
    }

    /// <summary>The path, as the caller gave it.</summary>
    public string Path { get; }

    /// <summary>In lower case, with its dot. Of <c>a.csv.gz</c>, it is <c>.csv</c>.</summary>
    public string Extension => System.IO.Path.GetExtension(Gzip.Unzipped(Path)).ToLowerInvariant();

    public long Length { get; }

    /// <summary>The length on disk, by which growth is limited.</summary>
    public long StoredLength { get; }

    /// <summary>Where the samples that are read from it go.</summary>
    public SpillFile Spill { get; }

    /// <summary>The first 4096 bytes, or all of a shorter file.</summary>
    public ReadOnlySpan<byte> Start => _start;

    /// <summary>Whether the start is text in no usual encoding.</summary>
    public bool IsBinary => !Text.Scanning.TextEncoding.IsText(Start);

    /// <summary>Opens a file that is not empty. The files of one recording share a <paramref name="spill"/>.</summary>
    public static SourceFile Open(string path, SpillFile? spill = null) =>
        Unpacked(OpenStored(path, spill ?? new(SpillFile.UsualMemoryBytes)));

    /// <summary>A file's content that is in memory already. Its name is never opened.</summary>
    public static SourceFile Of(string name, byte[] content) => content.Length == 0
        ? throw new RecordingFormatException(name, "The file is empty.")
        : Unpacked(new(name, new MemoryStream(content), new SpillFile(SpillFile.UsualMemoryBytes)));

    private static SourceFile Unpacked(SourceFile file)
    {
        try
        {
            // Bare samples can begin like gzip.
            return !Gzip.Begins(file.Start) ? file : file.ReadUnchanged(Gzip.Unpack) switch
            {
                { Length: 0 } => throw file.Error("The file is empty once it is unpacked."),
                { } content => new(file, content),
                null when Gzip.Unzipped(file.Path) == file.Path => file,
                null => throw file.Error("Its gzip data are cut short or damaged. Copy it again."),
            };
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static SourceFile OpenStored(string path, SpillFile spill)
    {
        try
        {
            // Pipes and devices have no length either, and opening one could wait for ever.
            var info = new FileInfo(path);
            var target = info.Attributes.HasFlag(FileAttributes.ReparsePoint) ? info.ResolveLinkTarget(true) : null;
            if (((FileInfo?)target ?? info).Length == 0)
            {
                throw new RecordingFormatException(path, "The file is empty.");
            }

            var sharing = FileShare.ReadWrite | FileShare.Delete;
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, sharing, bufferSize: 0);
            return new(path, stream, spill);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RecordingFormatException(path, error switch
            {
                _ when Directory.Exists(path) => "This is a folder, not a file.",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "There is no such file.",
                UnauthorizedAccessException => "You have no permission to read the file.",
                _ => "The file cannot be opened. Is another program holding it?",
            }, error);
        }
    }

    /// <summary>
    /// The file as an unbuffered stream, from its first byte. The stream stays this object's: do not dispose of it.
    /// </summary>
    public Stream Rewind()
    {
        _content.Position = 0;
        return _content;
    }

    /// <summary>What <paramref name="read"/> makes of the file, unless that was written to since it was opened.</summary>
    public T ReadUnchanged<T>(Func<SourceFile, T> read)
    {
        try
        {
            var result = read(this);
            if (!HasChanged())
            {
                return result;
            }
        }
        catch (RecordingFormatException) when (HasChanged())
        {
            // The change is the cause.
        }

        throw Error("The file changed while it was read. Try again once it is complete.", new FileChangedException());

        bool HasChanged() => (_stored.Length, LastWritten()) != (StoredLength, _written);
    }

    /// <summary>
    /// Reads a range, allocating nothing unless the file holds it. <paramref name="part"/> names it in an error.
    /// </summary>
    public byte[] Read(long offset, long count, string part)
    {
        Require(offset, count, part);
        var bytes = GC.AllocateUninitializedArray<byte>(
            count <= Array.MaxLength ? (int)count : throw Error($"There are more than 2 GB in {part}."));
        Read(offset, bytes, part);
        return bytes;
    }

    /// <summary>Fills <paramref name="bytes"/>. <paramref name="part"/> names the range in an error.</summary>
    public void Read(long offset, Span<byte> bytes, string part)
    {
        Require(offset, bytes.Length, part);
        if (_content != _stored || _handle is null)
        {
            (var position, _content.Position) = (_content.Position, offset);
            _content.ReadExactly(bytes);
            _content.Position = position;
            return;
        }

        try
        {
            while (!bytes.IsEmpty)
            {
                var count = RandomAccess.Read(_handle, bytes, offset);
                bytes = count > 0 ? bytes[count..] : throw new EndOfStreamException();
                offset += count;
            }
        }
        catch (IOException error)
        {
            throw Error($"Reading failed at byte {offset}, in {part}. Did the file change, or its drive go away?", error);
        }
    }

    /// <summary>
    /// A function that fills each span it is given with the next bytes, beginning at <paramref name="offset"/>.
    /// </summary>
    public Action<Span<byte>> From(long offset, string part) => bytes =>
    {
        Read(offset, bytes, part);
        offset += bytes.Length;
    };

    /// <summary>The exception to throw for this file. Numbers in the reason are written alike under every culture.</summary>
    public RecordingFormatException Error(Sentence reason, Exception? cause = null) => new(Path, Sentence.Of(reason), cause);

    /// <inheritdoc cref="Error(Sentence, Exception?)"/>
    public RecordingFormatException Error(string reason, Exception? cause = null) => new(Path, reason, cause);

    public void Dispose() => _stored.Dispose();

    private DateTime? LastWritten() => _handle is null ? null : File.GetLastWriteTimeUtc(_handle);

    private void Require(long offset, long count, string part)
    {
        if (offset < 0 || count < 0 || offset > Length - count)
        {
            throw Error($"The file ends at byte {Length:N0}, before the end of {part}. It is cut short or damaged.");
        }
    }
}
