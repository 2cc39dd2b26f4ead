using Biosweep.Signals.Formats.Text.Arrangements;
using Biosweep.Signals.Formats.Text.Columns;
using Biosweep.Signals.Formats.Text.Layout;
using Biosweep.Signals.Formats.Text.Rows;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text;

/// <summary>Tables of samples in text, under whatever header a device or a person gave them.</summary>
internal sealed class TextFormat() : RecordingFormat("text", "delimited text")
{
    public override bool Recognises(SourceFile file) => TextEncoding.IsText(file.Start);

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        Documents.RefuseDataFormats(file);
        return ReadTable(TextSource.Of(file), options) ?? throw file.Error(
            "It is text, but no table of numbers starts near its top. A recording has a row for each sample.");
    }

    /// <summary>Finds the table, reads its values, and then tells which columns are signals. Null if there is no table.</summary>
    public static Recording? ReadTable(TextSource source, ReadOptions options)
    {
        if (TableLayout.Find(source) is not { } layout)
        {
            return null;
        }

        var table = layout.RunsAcross ? ChannelLineReader.Read(source, layout) : TableReader.Read(source, layout);
        var header = layout.Header;
        var rearranged = LongTable.Widen(source, table) ?? PacketRows.Unroll(source, table);
        var isSampled = rearranged is not null || header.Rates.Count > 0 || header.Channels.Count > 0;
        CaseTables.Refuse(source.File, table, isSampled);
        return RecordingBuilder.Build(source, header, rearranged ?? table, options);
    }
}
