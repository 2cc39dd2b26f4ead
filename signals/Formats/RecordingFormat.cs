namespace Biosweep.Signals.Formats;

/// <summary>A kind of file. Each has one line in <see cref="FormatCatalogue"/>.</summary>
/// <param name="name">A short lower-case word, such as <c>edf</c>.</param>
/// <param name="summary">What users call it, such as <c>EDF, EDF+ and BDF</c>.</param>
internal abstract class RecordingFormat(string name, string summary)
{
    public string Name => name;

    public string Summary => summary;

    /// <summary>Whether <see cref="Read"/> itself obeys <see cref="ReadOptions.Annotations"/>.</summary>
    public virtual bool ReadsAnnotations => false;

    /// <summary>
    /// Whether the file is of this kind, as a rule by <see cref="SourceFile.Start"/> alone. It may still be damaged.
    /// </summary>
    public abstract bool Recognises(SourceFile file);

    /// <summary>The paths of the other files that belong to the recording, found without reading its samples.</summary>
    public virtual IEnumerable<string> Companions(SourceFile file) => [];

    /// <summary>
    /// Gives what the file says, or throws <see cref="RecordingFormatException"/>. <see cref="RecordingFile"/> applies the
    /// options afterwards, so a reader needs them only where they settle a doubt.
    /// </summary>
    public abstract Recording Read(SourceFile file, ReadOptions options);
}
