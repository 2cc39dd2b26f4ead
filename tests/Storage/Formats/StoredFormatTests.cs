using System.IO.Hashing;
using System.Security.Cryptography;
using System.Text;
using Biosweep.Signals;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using CsCheck;

namespace Biosweep.Tests.Storage.Formats;

public sealed class StoredFormatTests
{
    private static readonly Recording Sample = new(
    [
        new("II", "mV", 360, Samples.FromCounts(new short[] { 1, -2048, 3, 4 }, 200, 1, -2048))
        {
            Discontinuities = [new(2, 9.5)],
        },
        new(null, null, null, Samples.From(new[] { 0.1, double.NaN })),
    ])
    {
        Annotations = [new(0.5, "N", true), new(0.7, "Seen by a named doctor", false), new(0.9, "V", true)],
        Warnings = ["A flaw of the header."],
    };

    [Fact]
    public void A_hash_that_was_just_made_matches_no_other_sound_recording()
    {
        var (bytes, other) = (Canonical.Bytes(Sample), Canonical.Bytes(Sample with { Annotations = null }));

        var hash = RecordingHashes.Of(bytes.Span);

        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(bytes.Span)), hash);
        Assert.True(RecordingHashes.Match(bytes.Span, hash));
        Assert.False(RecordingHashes.Match(other.Span, hash));
    }

    [Fact]
    public void The_same_bytes_are_parsed_once_and_changed_ones_again()
    {
        var cache = new ParsedCache<string>();

        var first = cache.Of("one"u8, Encoding.UTF8.GetString);

        Assert.Same(first, cache.Of("one"u8, Encoding.UTF8.GetString));
        Assert.All(Enumerable.Range(0, 99), i =>
            Assert.Equal($"{i}", cache.Of(Encoding.UTF8.GetBytes($"{i}"), Encoding.UTF8.GetString)));
    }

    [Fact]
    public void A_recording_keeps_its_exact_samples_and_beats_and_no_other_text()
    {
        var bytes = Canonical.Bytes(Sample);
        var back = CanonicalRecording.Decode("key", bytes);

        Assert.Equal([0, double.NaN, 0.01, 0.015], back.Channels[0].Samples.ToArray());
        Assert.Equal([0.1, double.NaN], back.Channels[1].Samples.ToArray());
        Assert.Equal(
            [("II", "mV", 360), (null, null, null)],
            back.Channels.Select(channel => (channel.Name, channel.Unit, channel.Rate)));
        Assert.Equal([new(2, 9.5)], back.Channels[0].Discontinuities);
        Assert.Equal([new(0.5, "N", true), new(0.9, "V", true)], back.Annotations!);
        Assert.DoesNotMatch("doctor|flaw", Encoding.Latin1.GetString(bytes.Span));
    }

    [Fact]
    public void Any_changed_byte_of_a_parcel_or_document_is_noticed()
    {
        var envelope = Canonical.Bytes(Sample).ToArray();
        var document = DatasetRepository.Encode(new("north", []));
        for (var at = 0; at < envelope.Length; at++)
        {
            Assert.False(BinaryEnvelopeReader.IsSound("key", Flipped(envelope, at)));
        }

        for (var at = 0; at < document.Length - 1; at++)
        {
            Assert.Throws<DamagedBlobException>(
                () => Document.Read("key", Flipped(document, at), DatasetJson.Default.DatasetManifest));
        }

        static byte[] Flipped(byte[] bytes, int at) => [.. bytes[..at], (byte)(bytes[at] ^ 1), .. bytes[(at + 1)..]];
    }

    [Fact]
    public void A_forged_recording_with_a_good_checksum_is_read_or_refused_and_nothing_else()
    {
        var honest = Canonical.Bytes(Sample).ToArray();
        Gen.Select(Gen.Int[8, honest.Length - 9], Gen.Byte).Array[1, 4].Sample(
            edits =>
            {
                byte[] forged = [.. honest];
                Array.ForEach(edits, edit => forged[edit.Item1] = edit.Item2);
                var fault = Record.Exception(() => CanonicalRecording.Decode("key", Resealed(forged)));
                return fault is null or DamagedBlobException;
            },
            seed: "0N0XIzNsQ0O2",
            iter: 2000,
            threads: 1);
    }

    [Fact]
    public async Task Data_of_a_later_format_is_refused_as_such()
    {
        var envelope = Canonical.Bytes(Sample).ToArray();
        envelope[4] = StoredFormat.Version + 1;
        var document = Encoding.UTF8.GetBytes("""{"format":9,"anything":[]}""");
        using var folder = new TempFolder();
        var mark = folder.Write("platform/format.json", document);

        Assert.Throws<NewerFormatException>(() => BinaryEnvelopeReader.IsSound("key", Resealed(envelope)));
        Assert.Throws<NewerFormatException>(() => Document.Read("key", document, DatasetJson.Default.DatasetManifest));
        await Assert.ThrowsAsync<NewerFormatException>(
            () => StoredFormat.ClaimAsync(new FolderStore(folder.Path), TestContext.Current.CancellationToken));
        Assert.Equal(document, File.ReadAllBytes(mark));
    }

    private static byte[] Resealed(byte[] envelope) =>
        [.. envelope[..^8], .. BitConverter.GetBytes(XxHash3.HashToUInt64(envelope.AsSpan(..^8)))];
}
