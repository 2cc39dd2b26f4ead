namespace Biosweep.Signals.Formats;

/// <summary>Every kind of file that can be read.</summary>
internal static class FormatCatalogue
{
    /// <summary>In the order of asking: those with a signature first, and text, which takes almost anything, last.</summary>
    public static IReadOnlyList<RecordingFormat> All { get; } =
    [
        // Formats with a signature.
        new Edf.EdfFormat(),
        new Wav.WavFormat(),
        new Npy.NpyFormat(),
        new Text.XlsxFormat(),

        // Formats told by their layout.
        new Wfdb.WfdbFormat(),
        new Mat.MatFormat(),
        new C3d.C3dFormat(),

        // The last resort.
        new Text.TextFormat(),
    ];

    /// <summary>The first format that recognises the file.</summary>
    public static RecordingFormat? Identify(SourceFile file) => All.FirstOrDefault(format => format.Recognises(file));
}
