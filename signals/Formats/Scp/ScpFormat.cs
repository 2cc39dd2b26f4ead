using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Ecg;

namespace Biosweep.Signals.Formats.Scp;

/// <summary>SCP-ECG (EN 1064): numbered sections, which section 0 lists. Section 1, the patient, is never read.</summary>
internal sealed class ScpFormat() : RecordingFormat("scp", "SCP-ECG")
{
    private const int Huffman = 2, Leads = 3, Beats = 4, Reference = 5, Rhythm = 6;
    private const int RecordHeaderBytes = 6, SectionHeaderBytes = 16, PointerBytes = 10, MostDecimation = 16;

    // Early versions lack the signature, but section 0 still begins by pointing to itself.
    public override bool Recognises(SourceFile file) =>
        file.Start is { Length: >= 32 } start && start[8..10] is [0, 0] &&
        (start[16..].StartsWith("SCPECG"u8) || (start[22..32] is [0, 0, >= 86, 0, 0, 0, 7, 0, 0, 0] && start[24] == start[10]));

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        List<string> warnings = [];
        var sections = Sections(file, warnings);
        var definitions = Section(Leads);
        var (count, subtracted) = (definitions.Byte(), (definitions.Byte() & 1) != 0);
        var huffman = ScpHuffman.Parse(sections.GetValueOrDefault(Huffman));
        var rhythm = new ScpSignals(Section(Rhythm), count, huffman);
        var bimodal = rhythm.Compression <= 1 ? rhythm.Compression == 1 : throw Unsupported();
        var reference = subtracted || bimodal ? new ScpSignals(Section(Reference), count, huffman) : null;
        var beats = reference is null ? null : new ScpBeats(Section(Beats), bimodal);
        var interval = (reference ?? rhythm).Microseconds;
        var (factor, remainder) = Math.DivRem(rhythm.Microseconds, interval);
        if (factor > MostDecimation || remainder != 0)
        {
            throw Unsupported();
        }

        if (factor > 1)
        {
            warnings.Add("The cart kept a lower rate between the QRS complexes, so the samples there are interpolated.");
        }

        var leads = Enumerable.Range(0, count)
            .Select(_ => (First: (long)definitions.UInt32(), Last: (long)definitions.UInt32(), Code: definitions.Byte()))
            .ToArray();
        file.CheckGrowth(leads.Sum(lead => Math.Max(0, lead.Last - lead.First + 1.0) * sizeof(double)));
        var (rate, start) = (1e6 / interval, leads.Select(lead => lead.First).DefaultIfEmpty().Min());
        var pieces = leads.Select((lead, i) => new LeadPiece(
            LeadNames.OfCode(lead.Code),
            EcgRecording.Unit,
            rate,
            Counts(i, lead.First, (int)Math.Max(0, lead.Last - lead.First + 1)).Scaled(file, rhythm.Nanovolts / 1000.0),
            (lead.First - start) / rate));
        return EcgRecording.Of(file, [.. pieces], warnings);

        Numbers Counts(int lead, long first, int length)
        {
            if (beats is null)
            {
                var counts = rhythm.Read(lead, length);
                if (counts.Length < length)
                {
                    warnings.Add(Sentence.Of(
                        $"Lead {lead + 1} should have {length:N0} samples, but holds {counts.Length:N0}, which are read."));
                }

                return Numbers.Of(counts);
            }

            var values = beats.Interpolate(most => rhythm.Read(lead, most), first, length, factor);
            if (subtracted)
            {
                beats.AddReference(values, first, reference!, lead, (double)reference!.Nanovolts / rhythm.Nanovolts);
            }

            return Numbers.Narrowest(values);
        }

        FieldReader Section(int number) => sections.GetValueOrDefault(number) ?? throw file.Error(
            $"It lacks section {number}, which its rhythm strip needs. Export the ECG with its rhythm, as SCP-ECG 1 or 2.");

        RecordingFormatException Unsupported() =>
            file.Error("Its rhythm is compressed in a way that cannot be read. Export it as SCP-ECG 1 or 2, or as DICOM.");
    }

    private static Dictionary<int, FieldReader> Sections(SourceFile file, List<string> warnings)
    {
        var record = FieldReader.Whole(file, "its list of sections");
        var (checksum, size) = (record.UInt16(), record.UInt32());
        if (size < RecordHeaderBytes || size > file.Length || Checksum(record.At(2).Take(size - 2).Span) != checksum)
        {
            warnings.Add("The file's size or checksum is not what it states. Its samples may be damaged.");
        }

        var pointers = record.At(RecordHeaderBytes + SectionHeaderBytes).Part(record.Skip(4).UInt32() - (long)SectionHeaderBytes);
        Dictionary<int, FieldReader> sections = [];
        while (pointers.Remaining >= PointerBytes)
        {
            var (number, length, index) = (pointers.UInt16(), pointers.UInt32(), pointers.UInt32());
            if (number is >= Huffman and <= Rhythm && length > SectionHeaderBytes)
            {
                sections[number] = record.At(index - 1L).Part(length, Sentence.Of($"section {number}")).Skip(SectionHeaderBytes);
            }
        }

        return sections;
    }

    /// <summary>CRC-CCITT.</summary>
    private static int Checksum(ReadOnlySpan<byte> bytes)
    {
        var crc = 0xFFFF;
        foreach (var value in bytes)
        {
            // Eight steps of division by x^16 + x^12 + x^5 + 1 in one.
            var top = (crc >> 8) ^ value;
            top ^= top >> 4;
            crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xFFFF;
        }

        return crc;
    }
}
