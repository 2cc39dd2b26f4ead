using System.Xml.Linq;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>A format that is an XML document, told by the name of its root.</summary>
internal abstract class XmlFormat(string name, string summary, string root) : RecordingFormat(name, summary)
{
    public sealed override bool Recognises(SourceFile file) =>
        XmlText.Begins(file) && root.Equals(XmlText.RootOf(file), StringComparison.OrdinalIgnoreCase);

    public sealed override Recording Read(SourceFile file, ReadOptions options) => file.Length <= Limits.XmlBytes
        ? Read(file, XmlText.Parse(file, file.Read(0, file.Length, "its XML")))
        : throw file.Error($"Its XML has {file.Length:N0} bytes; the limit is {Limits.XmlBytes:N0}. Split the recording.");

    protected abstract Recording Read(SourceFile file, XElement document);

    /// <summary>The first of a file's rhythm strips. Median beats are no recording.</summary>
    protected static XElement FirstStrip(SourceFile file, IEnumerable<XElement> strips, List<string> warnings)
    {
        var all = strips.ToArray();
        if (all.Length > 1)
        {
            warnings.Add(Sentence.Of($"It holds {all.Length:N0} rhythm strips, and only the first is read."));
        }

        return all.FirstOrDefault() ?? throw file.Error("It holds no rhythm strip. Export the ECG with its rhythm waveforms.");
    }
}
