using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats;

/// <summary>
/// An open file, or the content of one in gzip. Reads are checked against its length, and every failure is a
/// <see cref="RecordingFormatException"/>.
/// </summary>
internal sealed class SourceFile : IDisposable
{
    private const int StartBytes = 4096;

    private readonly Stream _stream;
    private readonly byte[]? _unpacked;
    private readonly byte[] _start;

    private SourceFile(string path, Stream stream, long storedLength, byte[]? unpacked = null)
    {
        (Path, _stream, _unpacked, Length, StoredLength) = (path, stream, unpacked, stream.Length, storedLength);
        _start = Read(0, Math.Min(Length, StartBytes), "its start");
    }

    /// <summary>The path, as the caller gave it.</summary>
    public string Path { get; }

    /// <summary>In lower case, with its dot. Of <c>a.csv.gz</c>, it is <c>.csv</c>.</summary>
    public string Extension => System.IO.Path.GetExtension(Gzip.Unzipped(Path)).ToLowerInvariant();

    public long Length { get; }

    /// <summary>The length on disk, by which growth is limited.</summary>
    public long StoredLength { get; }

    /// <summary>The first 4096 bytes, or all of a shorter file.</summary>
    public ReadOnlySpan<byte> Start => _start;

    /// <summary>Whether the start is text in no usual encoding.</summary>
    public bool IsBinary => !Text.Scanning.TextEncoding.IsText(Start);

    /// <summary>Opens a file that is not empty.</summary>
    public static SourceFile Open(string path) => Unpacked(path, () => OpenStored(path));

    /// <summary>A file's content that is in memory already. Its name is never opened.</summary>
    public static SourceFile Of(string name, byte[] content) => content.Length == 0
        ? throw new RecordingFormatException(name, "The file is empty.")
        : Unpacked(name, () => new(name, new MemoryStream(content), content.Length, content));

    private static SourceFile Unpacked(string path, Func<SourceFile> open)
    {
        var file = open();
        if (!Gzip.Begins(file.Start))
        {
            return file;
        }

        using (file)
        {
            // Bare samples can begin like gzip.
            return Gzip.Unpack(file) switch
            {
                [] => throw file.Error("The file is empty once it is unpacked."),
                { } content => new(path, new MemoryStream(content), file.Length, content),
                null when Gzip.Unzipped(path) == path => open(),
                null => throw file.Error("Its gzip data are cut short or damaged. Copy it again."),
            };
        }
    }

    private static SourceFile OpenStored(string path)
    {
        try
        {
            // Pipes and devices have no length either, and opening one could wait for ever.
            var info = new FileInfo(path);
            if (((FileInfo?)info.ResolveLinkTarget(returnFinalTarget: true) ?? info).Length == 0)
            {
                throw new RecordingFormatException(path, "The file is empty.");
            }

            var sharing = FileShare.ReadWrite | FileShare.Delete;
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, sharing, bufferSize: 0);
            return new(path, stream, stream.Length);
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
        _stream.Position = 0;
        return _stream;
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
        if (_stream is not FileStream stored)
        {
            _unpacked.AsSpan((int)offset, bytes.Length).CopyTo(bytes);
            return;
        }

        try
        {
            while (!bytes.IsEmpty)
            {
                var count = RandomAccess.Read(stored.SafeFileHandle, bytes, offset);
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

    /// <summary>Refuses, before anything is allocated, a recording of this size if it is past a limit.</summary>
    public void CheckSize(long channels, double longestChannel, double allSamples)
    {
        if (channels > Limits.Channels)
        {
            throw Error($"It has {channels:N0} channels; the limit is {Limits.Channels:N0}.");
        }

        if (longestChannel > Limits.ChannelSamples)
        {
            throw Error(
                $"A channel has {longestChannel:N0} samples; the limit is {Limits.ChannelSamples:N0}. Split the recording.");
        }

        if (allSamples > Limits.Samples)
        {
            throw Error($"It has {allSamples:N0} samples in all; the limit is {Limits.Samples:N0}. Split the recording.");
        }
    }

    /// <summary>Refuses compressed data that would grow to so many bytes, if that is past a limit.</summary>
    public void CheckGrowth(double bytes)
    {
        if (!(bytes <= Math.Min(Limits.Expanded(StoredLength), Limits.UnpackedBytes)))
        {
            throw Error($"Its data would grow past the limit of {Limits.Expansion} times their size, or of " +
                $"{Limits.UnpackedBytes >> 20:N0} MB. If it is not damaged, save it without compression.");
        }
    }

    /// <summary>The exception to throw for this file. Numbers in the reason are written alike under every culture.</summary>
    public RecordingFormatException Error(Sentence reason, Exception? cause = null) => new(Path, Sentence.Of(reason), cause);

    /// <inheritdoc cref="Error(Sentence, Exception?)"/>
    public RecordingFormatException Error(string reason, Exception? cause = null) => new(Path, reason, cause);

    public void Dispose() => _stream.Dispose();

    private void Require(long offset, long count, string part)
    {
        if (offset < 0 || count < 0 || offset > Length - count)
        {
            throw Error($"The file ends at byte {Length:N0}, before the end of {part}. It is cut short or damaged.");
        }
    }
}
