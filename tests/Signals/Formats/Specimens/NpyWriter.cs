using System.IO.Compression;

namespace Biosweep.Tests.Signals.Formats.Specimens;

internal static class NpyWriter
{
    /// <summary>A file whose type and shape are given as Python writes them.</summary>
    public static byte[] Write(string description, string shape, byte[] data, bool columnMajor = false, byte version = 1)
    {
        var header = $"{{'descr': {description}, 'fortran_order': {columnMajor}, 'shape': {shape}, }}".PadRight(117) + "\n";
        return new Bytes().Text("\u0093NUMPY").Raw(version, 0).Whole(version == 1 ? 2 : 4, header.Length).Text(header).Raw(data);
    }

    public static byte[] Vector(params double[] values) =>
        Write("'<f8'", $"({values.Length},)", new Bytes().Numbers("f8", values));

    public static byte[] Archive(params (string Name, byte[] Bytes)[] entries)
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var content = entry.Open();
                content.Write(bytes);
            }
        }

        return stream.ToArray();
    }
}
