using System.Buffers;
using System.IO.Hashing;
using Biosweep.Signals.Numerics;
using Biosweep.Studies;

namespace Biosweep.Storage.Stores;

/// <summary>A store in a folder, which several processes may share. A blob is written aside, then renamed into place.</summary>
internal sealed class FolderStore(string root) : IStore
{
    // Linux caches a longer write in huge pages, which a virtual machine may first have to get back from its host.
    private const int PieceBytes = 128 << 10;

    // Windows refuses a rename while the target is being read, and a read while it is being replaced.
    private static readonly Retry WhileShared = new(
        TimeSpan.FromMilliseconds(20),
        fault => fault is (IOException and not FileNotFoundException) or UnauthorizedAccessException)
    {
        Repeats = 50,
    };

    public string Root { get; } = Path.GetFullPath(root);

    /// <summary>The folder in which blobs lie while they are being written.</summary>
    public string ScratchPath => Path.Combine(Root, ".scratch");

    public Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) => Guarded<Blob?>(() =>
    {
        using var file = Open(key);
        if (file is null)
        {
            return null;
        }

        var bytes = file.Length is var length && length <= maxBytes
            ? HugePages.Allocate<byte>((int)length)
            : throw new DamagedBlobException(key, "is larger than it should be");
        file.ReadExactly(bytes);
        return new FileBlob(bytes);
    });

    public Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) => Guarded(() =>
    {
        using var file = Open(key);
        var length = file?.Length;
        if (length <= room.Length)
        {
            file!.ReadExactly(room.Span[..(int)length]);
        }

        return length;
    });

    public Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        Guarded(() =>
        {
            var target = PathOf(key);
            var aside = Path.Combine(Made(ScratchPath), Path.GetRandomFileName());
            try
            {
                Write(aside, bytes.Span, durability);
                Made(Path.GetDirectoryName(target)!);
                return Shared(() =>
                {
                    File.Move(aside, target, overwrite: true);
                    return true;
                });
            }
            catch
            {
                File.Delete(aside);
                throw;
            }
        });

    public async Task<string?> TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation)
    {
        using var turn = await FileLock.TakeAsync(LockPath("replace"), cancellation);
        if ((await ReadAsync(key, Array.MaxLength, cancellation))?.Tag != tag)
        {
            return null;
        }

        await WriteAsync(key, bytes, Durability.Flushed, cancellation);
        return TagOf(bytes.Span);
    }

    public Task<bool> HoldsAsync(
        string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) => Guarded(() =>
    {
        using var file = Open(key);
        if (file?.Length != bytes.Length)
        {
            return false;
        }

        var buffer = ArrayPool<byte>.Shared.Rent(PieceBytes);
        var rest = bytes.Span;
        while (!rest.IsEmpty && file.Read(buffer) is > 0 and var count && rest.StartsWith(buffer.AsSpan(0, count)))
        {
            rest = rest[count..];
        }

        ArrayPool<byte>.Shared.Return(buffer);
        if (rest.IsEmpty && durability == Durability.Flushed)
        {
            // It may have been written only as far as the system's cache.
            RandomAccess.FlushToDisk(file.SafeFileHandle);
        }

        return rest.IsEmpty;
    });

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
        Guarded<IReadOnlyList<BlobEntry>>(() =>
            new DirectoryInfo(PathOf(prefix.TrimEnd('/'))) is { Exists: true } folder
                ? [.. folder.EnumerateFiles("*", SearchOption.AllDirectories)
                    .Where(file => file.Exists)
                    .Select(file => new BlobEntry(
                        file.FullName[Root.Length..].Replace(Path.DirectorySeparatorChar, '/').TrimStart('/'),
                        file.Length,
                        file.LastWriteTimeUtc))
                    .Where(entry => Keys.IsValid(entry.Key))
                    .OrderBy(entry => entry.Key, StringComparer.Ordinal)]
                : []);

    public Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) => Guarded<IReadOnlyList<string>>(() =>
        new DirectoryInfo(Root) is { Exists: true } folder
            ? [.. folder.EnumerateDirectories()
                .Select(container => container.Name)
                .Where(Keys.IsValid)
                .Order(StringComparer.Ordinal)]
            : []);

    public Task DeleteAsync(string key, CancellationToken cancellation) => Guarded(() =>
    {
        if (File.Exists(PathOf(key)))
        {
            File.Delete(PathOf(key));
        }

        if (Keys.OwnerOf(key) != key)
        {
            RemoveIfEmpty(Path.GetDirectoryName(PathOf(key))!);
        }

        return true;
    });

    /// <summary>The file for a <see cref="FileLock"/> of this name.</summary>
    public string LockPath(string name) => Path.Combine(Root, ".locks", name);

    private static string TagOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));

    private static string Made(string folder) => Directory.Exists(folder) ? folder : Directory.CreateDirectory(folder).FullName;

    private static void Write(string path, ReadOnlySpan<byte> bytes, Durability durability)
    {
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write);
        for (var start = 0; start < bytes.Length; start += Math.Min(PieceBytes, bytes.Length - start))
        {
            RandomAccess.Write(file, bytes.Slice(start, Math.Min(PieceBytes, bytes.Length - start)), start);
        }

        if (durability == Durability.Flushed)
        {
            RandomAccess.FlushToDisk(file);
        }
    }

    // A recording's folder of chunks must not outlast it.
    private static void RemoveIfEmpty(string folder)
    {
        try
        {
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }
        catch (IOException)
        {
            // Another thread removed it first, or wrote in it.
        }
    }

    private static T Shared<T>(Func<T> act) => OperatingSystem.IsWindows()
        ? Task.Run(() => WhileShared.RunAsync(() => Task.FromResult(act()), CancellationToken.None)).GetAwaiter().GetResult()
        : act();

    private FileStream? Open(string key)
    {
        var path = PathOf(key);
        try
        {
            // Looks first, because a miss is usual and an exception is slow. A missing file has every attribute, and unlike
            // File.Exists this throws when the disk fails, which must not pass for a missing blob.
            return !new FileInfo(path).Attributes.HasFlag(FileAttributes.Directory)
                ? Shared(() =>
                    new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0))
                : null;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    private string PathOf(string key) => Path.Combine(Root, Keys.Checked(key));

    // Local files are read and written on the caller's thread: asynchronous file calls only move that to another one.
    private Task<T> Guarded<T>(Func<T> act)
    {
        try
        {
            return Task.FromResult(act());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var message = MachineFault.IsFullDisk(fault)
                ? $"The disk that holds the workspace {Root} is full. Make room on it."
                : $"The workspace {Root} cannot be used: {fault.Message}";
            return Task.FromException<T>(new StoreException(message, fault));
        }
    }

    private sealed class FileBlob(byte[] bytes) : Blob(bytes)
    {
        public override string Tag => TagOf(Bytes);
    }
}
