using System.Buffers.Binary;
using System.IO.Hashing;
using Biosweep.Learning;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.Trees;
using Biosweep.Learning.Serialization;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class SavedClassifierTests
{
    private static readonly TrainingSet Training = Blobs([5, 4, 3], columns: 2, gap: 2);

    [Fact]
    public void Every_cut_and_every_changed_byte_is_refused()
    {
        var bytes = Fit("forest trees=2", Training).Saved();

        for (var i = 0; i < bytes.Length; i++)
        {
            byte[] changed = [.. bytes];
            changed[i] ^= 0x40;
            Assert.Throws<InvalidDataException>(() => Load(changed));
            Assert.Throws<InvalidDataException>(() => Load(bytes[..i]));
        }
    }

    [Theory]
    [InlineData("forest trees=2")]
    [InlineData("knn k=2")]
    [InlineData("pnn")]
    [InlineData("mlp hidden=2 epochs=1")]
    [InlineData("templates method=stride cluster_size=2")]
    [InlineData("fastforest trees=2 leaves=3")]
    [InlineData("fasttree trees=2 leaves=3")]
    [InlineData("logistic")]
    [InlineData("lda")]
    [InlineData("svm")]
    public void Damage_under_a_right_checksum_is_refused_or_still_scores(string trial)
    {
        var bytes = Fit(trial, Training).Saved();
        var refused = 0;
        for (var i = ModelWriter.HeaderBytes; i < bytes.Length; i++)
        {
            foreach (var value in new byte[] { 0, 1, 0x7F, 0xFF })
            {
                byte[] changed = [.. bytes];
                changed[i] = value;
                Crc32.Hash(changed.AsSpan(ModelWriter.HeaderBytes), changed.AsSpan(8));
                try
                {
                    var classifier = Load(changed);
                    var scores = classifier.Score(Noise(3, classifier.Columns, seed: 2));
                    Assert.True(Array.TrueForAll(scores.Values.ToArray(), double.IsFinite));
                }
                catch (InvalidDataException)
                {
                    refused++;
                }
            }
        }

        Assert.InRange(refused, 100, int.MaxValue);
    }

    [Fact]
    public void A_length_that_the_stream_does_not_have_allocates_little()
    {
        var bytes = Fit("knn", Training).Saved();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), 2_000_000_000);
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Throws<InvalidDataException>(() => Load(bytes));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    [Fact]
    public void A_tree_that_leads_back_to_itself_is_refused()
    {
        var writer = new ModelWriter();
        TreeEnsemble.Write(writer, [new([new(0.5, Column: 0, Target: 0), Node.Leaf(0, 1), Node.Leaf(0, 1)], [0])]);
        using var stream = new MemoryStream();
        writer.CopyTo(stream, version: 1);
        stream.Position = 0;

        Assert.Throws<InvalidDataException>(
            () => TreeEnsemble.Read(ModelReader.Open(stream, version: 1), columns: 1, classes: 1));
    }

    [Fact]
    public void Loading_leaves_what_follows_in_the_stream()
    {
        using var stream = new MemoryStream([.. Fit("pnn", Training).Saved(), 42]);

        Assert.Equal("pnn", Classifier.Load(stream).Model.Name);
        Assert.Equal(42, stream.ReadByte());
    }

    [Fact]
    public void The_bytes_are_little_endian_numbers_after_the_name()
    {
        var bytes = Fit("templates", Labelled(new Matrix(1, 1, [3]), 0)).Saved();

        byte[] steps = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0];
        Assert.Equal(
            [9, 0, 0, 0, .. "templates"u8, .. steps, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xF0, 0x3F],
            bytes[ModelWriter.HeaderBytes..]);
    }
}
