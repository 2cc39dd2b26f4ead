namespace Biosweep.Signals.Formats;

/// <summary>Every kind of file that can be read.</summary>
internal static class FormatCatalogue
{
    // In the order of asking.
    private static readonly RecordingFormat[] Exact =
    [
        // Formats with a signature.
        new Edf.EdfFormat(),
        new Wav.WavFormat(),
        new Npy.NpyFormat(),
        new Xml.MuseFormat(),
        new Xml.PhilipsFormat(),
        new Xml.AecgFormat(),
        new Ishne.IshneFormat(),
        new BrainVision.BrainVisionFormat(),
        new Xdf.XdfFormat(),
        new Hdf5.OpenSignalsFormat(),
        new Eeglab.EeglabFormat(),
        new Parquet.ParquetFormat(),

        // Formats told by their layout.
        new Wfdb.WfdbFormat(),
        new Dicom.DicomFormat(),
        new Scp.ScpFormat(),
        new Acq.AcqFormat(),
        new Mat.MatFormat(),
        new C3d.C3dFormat(),
    ];

    // These take any ZIP archive and any text, so what is known to be something else is refused before they are asked.
    private static readonly RecordingFormat[] Tables = [new Text.XlsxFormat(), new Text.TextFormat()];

    public static IReadOnlyList<RecordingFormat> All { get; } = [.. Exact, .. Tables];

    /// <summary>The first format that recognises the file.</summary>
    /// <exception cref="RecordingFormatException">None does.</exception>
    public static RecordingFormat Identify(SourceFile file) => Array.Find(Exact, format => format.Recognises(file))
        ?? (UnsupportedFormats.Reason(file) is { } reason
            ? throw file.Error(reason)
            : Array.Find(Tables, format => format.Recognises(file)))
        ?? throw file.Error(Unknown(file));

    // Files of bare samples, and WFDB's annotations, have no signature: only their names hint at what they are.
    private static string Unknown(SourceFile file) =>
        AnnotationFile.Beside(file.Path, "vhdr") is not null
            ? "It looks like the data of a BrainVision recording. Name the .vhdr file instead."
        : file.Extension is ".dat" or ".atr" || AnnotationFile.Beside(file.Path, "hea") is not null
            ? "It looks like a part of a WFDB record, which only its header can explain. Name the .hea file instead."
        : $"It is in none of the formats that can be read: {string.Join("; ", All.Select(format => format.Summary))}.";
}
