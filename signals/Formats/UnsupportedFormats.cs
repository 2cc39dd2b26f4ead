using System.IO.Compression;
using System.Text;
using Biosweep.Signals.Formats.BrainVision;
using Biosweep.Signals.Formats.Xml;

namespace Biosweep.Signals.Formats;

/// <summary>Kinds of file that users bring and that cannot be read, each with what to do instead.</summary>
internal static class UnsupportedFormats
{
    private const string Unpack = "Unpack it, and name the recordings in it.";
    private const string Export = "Export the signals as EDF, MAT or text.";
    private const string FromCart = "Export the ECG as a DICOM waveform, SCP-ECG or HL7 aECG.";
    private const string Picture = "A picture of a signal holds no samples. Export the waveform from the device.";

    private static readonly Kind[] Kinds =
    [
        new("a PDF document", Picture, ["%PDF-"]),
        new("an image", Picture, ["\u0089PNG", "\u00FF\u00D8\u00FF", "GIF8", "II*\0", "MM\0*"]),
        new("an archive (7z or RAR)", Unpack, ["7z\u00BC\u00AF", "Rar!\u001A"]),
        new("a tar archive", Unpack, ["ustar"], At: 257),
        new("packed with bzip2, xz or Zstandard", "Unpack it, or use gzip.", ["BZh", "\u00FD7zXZ", "(\u00B5/\u00FD"]),
        new("gzip, but cut short, damaged or packed twice", "Copy it again, or unpack it.", ["\u001F\u008B\b"]),
        new("an old Excel or Word file", "Save the table as XLSX or CSV.", ["\u00D0\u00CF\u0011\u00E0"]),
        new("a Spike2 file", Export, ["(C) CED"], [".smr", ".smrx"], At: 2),
        new("a LabVIEW TDMS file", "Export the signals as LVM, CSV or XLSX.", ["TDSm", "TDSh"], [".tdms"]),
        new("a GDF file", "Convert it to EDF or BDF.", ["GDF "], [".gdf"]),
        new("an MFER file", FromCart, ["@ MFR"], [".mwf", ".mfer"]),
        new("a LabChart file", "Export it from LabChart as MATLAB or text.", ["CFWB"], [".adicht", ".adidat", ".adibin"]),
        new("a Delsys file", "Convert it to CSV, MAT or C3D with Delsys File Utility.", ["datx"], [".hpf", ".shpf"], At: 16),
        new("an Axon ABF file", Export, ["ABF ", "ABF2"]),
        new("a TMSi Poly5 file", Export, ["POLY SAMPLE FILE"]),
        new("a Nihon Kohden file", Export, ["EEG-1", "EEG-2"]),
        new("an MNE FIF file", Export, [], [".fif"]),
        new("an Arrow or Feather file", "Save the table as Parquet.", ["ARROW1", "FEA1"]),
        new("an encrypted Parquet file", "Save it without encryption.", ["PARE"]),
        new("an SQLite database", Export, ["SQLite format 3"]),
        new("a Python pickle, which could run code", "Save the arrays with numpy.savez.", [], [".pkl", ".pickle"]),
        new("compressed audio", "Export it as uncompressed WAV.", ["ID3", "OggS"], [".mp3", ".m4a", ".flac"]),
        new("a file of ISHNE annotations", "Name the recording's .ecg file instead.", ["ANN  1.0"]),
        new("the data of a BrainVision recording", "Name the .vhdr file instead.", [], [".eeg"]),
        new("the data of an EEGLAB set", "Name the .set file instead.", [], [".fdt"]),
    ];

    /// <summary>Why a file cannot be read; null if it is of no kind known here, and so may be a table.</summary>
    public static string? Reason(SourceFile file) =>
        Markup.Of(file) is { } markup ? MarkupReason(markup)
        : BrainVisionText.Begins(file.Start, "Marker") ? "It holds BrainVision markers. Name the .vhdr file instead."
        : file.Start.StartsWith("PK\x03\x04"u8) ? ZipReason(file)
        : file.IsBinary || file.Start.Contains((byte)0) || file.Start.StartsWith("%PDF-"u8) ? KindReason(file)
        : null;

    // The root's name is free text, unless it is one of these.
    private static string MarkupReason(Markup markup) => markup.Root switch
    {
        "HTML" => "It is a web page (HTML). If a download gave it, fetch the file itself.",
        "SVG" => $"It is an image (SVG). {Picture}",
        "WORKBOOK" => "It is an XML spreadsheet. Save the table as XLSX or CSV.",
        "CARDIOLOGYXML" or "SAPPHIRE" => $"It is GE CardioSoft or Sapphire XML, not MUSE's. {FromCart}",
        null => "It is XML, but damaged before its first element. Export it again.",
        _ => "It is XML, but not GE MUSE, Philips Sierra or HL7 aECG. Export it as one of those, or as DICOM, EDF or CSV.",
    };

    // A workbook is a ZIP archive too, and its reader explains a damaged one.
    private static string? ZipReason(SourceFile file)
    {
        try
        {
            using var archive = new ZipArchive(file.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
            return archive.Entries.Any(entry => entry.FullName.Contains("workbook.", StringComparison.OrdinalIgnoreCase))
                ? null
                : $"It is a ZIP archive, or a document other than an XLSX workbook. {Unpack}";
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            return file.Extension == ".zip" ? "It is a ZIP archive, cut short or damaged. Copy it again, and unpack it." : null;
        }
    }

    private static string? KindReason(SourceFile file)
    {
        var start = Encoding.Latin1.GetString(file.Start).PadRight(512);
        var kind = Array.Find(
                Kinds, kind => kind.Signatures.Any(text => start.AsSpan(kind.At).StartsWith(text, StringComparison.Ordinal)))
            ?? Array.Find(Kinds, kind => kind.Extensions?.Contains(file.Extension) == true);
        return kind is null ? null : $"It is {kind.Name}. {kind.Advice}";
    }

    /// <summary>A kind of file, told by bytes at a place, written as Latin-1, or else by its extension.</summary>
    private sealed record Kind(string Name, string Advice, string[] Signatures, string[]? Extensions = null, int At = 0);
}
