namespace Biosweep.Signals.Formats;

/// <summary>Every limit on a recording. They lie well above what users bring, and docs/formats.md lists them.</summary>
internal static class Limits
{
    /// <summary>Channels in a recording.</summary>
    public const int Channels = 4096;

    /// <summary>Samples in one channel, declared gaps included: 14 days at 800 Hz. Two indexes still add up in an int.</summary>
    public const int ChannelSamples = 1_000_000_000;

    /// <summary>Samples in all the channels together: an hour of 256 channels at 10 kHz.</summary>
    public const long Samples = 10_000_000_000;

    /// <summary>Bytes that those samples can take in a store, or that a compressed recording may unpack to.</summary>
    public const long RecordingBytes = 80L << 30;

    /// <summary>Annotations, or events, of a recording: 14 days at 190 beats a minute.</summary>
    public const int Annotations = 4_000_000;

    /// <summary>Characters that are kept of an event's label.</summary>
    public const int LabelLength = 256;

    /// <summary>Bytes in a header that is read whole.</summary>
    public const int HeaderBytes = 4 << 20;

    /// <summary>Bytes in a file of annotations, or in Parquet's footer.</summary>
    public const int AnnotationBytes = 64 << 20;

    /// <summary>Segments of a WFDB record or of an AcqKnowledge file.</summary>
    public const int Segments = 10_000;

    /// <summary>Chunks before the samples of a WAV file.</summary>
    public const int Chunks = 1000;

    /// <summary>Variables, fields and cells in a MAT or HDF5 file; elements of a DICOM data set.</summary>
    public const int Variables = 100_000;

    /// <summary>Levels of structures and cells within one another.</summary>
    public const int Nesting = 16;

    /// <summary>Bytes in a line of a text recording: a channel of three million values.</summary>
    public const int LineBytes = 32 << 20;

    /// <summary>Lines of text above, within or below a table of samples.</summary>
    public const int HeaderLines = 20_000;

    /// <summary>Blocks of a text recording, each with its own header.</summary>
    public const int Blocks = 100_000;

    /// <summary>Bytes in a table that is read as text, such as a manifest.</summary>
    public const int TableBytes = 32 << 20;

    /// <summary>Characters in a line of such a table.</summary>
    public const int TableLineLength = 1 << 20;

    /// <summary>Cells in such a table.</summary>
    public const int TableCells = 1_000_000;

    /// <summary>Bytes in an unpacked XLSX workbook.</summary>
    public const int WorkbookBytes = 1 << 30;

    /// <summary>Cells in the rectangle that a sheet spans.</summary>
    public const int SheetCells = 50_000_000;

    /// <summary>Bytes in an XML document, or in BrainVision's samples as text.</summary>
    public const int XmlBytes = 256 << 20;

    /// <summary>Elements, attributes and texts in an XML document.</summary>
    public const int XmlNodes = 4_000_000;

    /// <summary>Attributes of one XML element.</summary>
    public const int XmlAttributes = 1000;

    /// <summary>Levels of XML elements, DICOM sequences or Parquet's metadata within one another.</summary>
    public const int TreeDepth = 64;

    /// <summary>
    /// Bytes that are unpacked into memory from the compression of DICOM, SCP-ECG or XML, or from a column of Parquet.
    /// </summary>
    public const int UnpackedBytes = 2000 << 20;

    /// <summary>How many times its size compressed data may grow, beyond <see cref="FreeExpansionBytes"/>.</summary>
    public const int Expansion = 200;

    /// <summary>The size to which any compressed data may grow.</summary>
    public const int FreeExpansionBytes = 32 << 20;

    /// <summary>The lowest rate, in Hz: a sample in twelve days.</summary>
    public const double LowestRate = 1e-6;

    /// <summary>The highest rate, in Hz.</summary>
    public const double HighestRate = 1e7;

    /// <summary>The most bytes that compressed data of this size may become.</summary>
    public static long Expanded(long compressedBytes) => FreeExpansionBytes + (Expansion * compressedBytes);

    /// <summary>Whether a number can be a sampling rate. NaN cannot.</summary>
    public static bool IsRate(double hertz) => hertz is >= LowestRate and <= HighestRate;
}
