using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Ecg;

namespace Biosweep.Signals.Formats.Ishne;

/// <summary>The ISHNE Holter standard: a fixed header, a free one, and the leads' 16-bit counts in turns.</summary>
internal sealed class IshneFormat() : RecordingFormat("ishne", "ISHNE Holter")
{
    private const int HeaderBytes = 522, MostLeads = 12;
    private const int CountAt = 14, StartAt = 22, LeadsAt = 156, CodesAt = 158, ResolutionsAt = 206, RateAt = 272;

    // The count that marks a lead fault.
    private const int Fault = short.MinValue;

    private static readonly string?[] Names =
        [null, null, "X", "Y", "Z", "I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6", "ES", "AS", "AI"];

    public override bool Recognises(SourceFile file) => file.Start.StartsWith("ISHNE1.0"u8);

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var header = new FieldReader(file, file.Read(0, HeaderBytes, "the header"), "the header");
        var (stated, start, leads) = (header.At(CountAt).UInt32(), header.At(StartAt).UInt32(), header.At(LeadsAt).Int16());
        if (leads is < 1 or > MostLeads || start < HeaderBytes || start > file.Length)
        {
            throw header.Damaged(Sentence.Of($"it declares {leads} leads whose samples begin at byte {start:N0}"));
        }

        // Some recorders count the samples of all leads together, and some leave the count at zero.
        List<string> warnings = [];
        var frames = (file.Length - start) / (2 * leads);
        if (stated != frames && stated != frames * leads && stated != 0)
        {
            warnings.Add(Sentence.Of($"The header says {stated:N0} samples a lead, and the file holds {frames:N0}. " +
                $"{Math.Min(stated, frames):N0} are read."));
            frames = Math.Min(stated, frames);
        }

        file.CheckSize(leads, frames, frames * leads);
        var columns = Codecs.Signed(2)!.Split(file.Spill, file.From(start, "the samples"), (int)frames, leads);
        return EcgRecording.Of(file, [.. columns.Select(Lead)], warnings);

        LeadPiece Lead(Numbers counts, int i) => new(
            Names.ElementAtOrDefault(header.At(CodesAt + (2 * i)).Int16()),
            EcgRecording.Unit,
            header.At(RateAt).Int16(),
            header.At(ResolutionsAt + (2 * i)).Int16() is > 0 and var nanovolts
                ? counts.Scaled(file, nanovolts / 1000.0, missing: Fault)
                : throw header.Damaged(Sentence.Of($"lead {i + 1} has no resolution")));
    }
}
