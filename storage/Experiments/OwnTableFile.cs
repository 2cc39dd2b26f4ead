using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.OwnFeatures;
using Biosweep.Studies.Planning;

namespace Biosweep.Storage.Experiments;

/// <summary>A researcher's table of features in the store, under the SHA-256 of what is stored.</summary>
internal static class OwnTableFile
{
    public static string HashOf(OwnTable table) => Keys.Hash(Encode(table).Span);

    public static Task WriteAsync(IStore store, OwnTable table, CancellationToken cancellation)
    {
        var content = Encode(table);
        return store.EnsureAsync(Keys.Inputs + Keys.Hash(content.Span), content, Durability.Flushed, cancellation);
    }

    /// <summary>The values of a submission's own sets. Where it has no tables, nothing is read.</summary>
    /// <exception cref="StudyFailedException">A table is damaged or gone.</exception>
    public static async Task<OwnValues> ReadAsync(IStore store, Submission submission, CancellationToken cancellation)
    {
        try
        {
            return new(submission, await Task.WhenAll((submission.Inputs ?? []).Select(async hash =>
                Decode(new(Keys.Inputs + hash, await store.RequireAsync(Keys.Inputs + hash, cancellation))))));
        }
        catch (DamagedBlobException damage)
        {
            throw new StudyFailedException(
                $"{damage.Message} It is a table of the study's own; running the study stores it again.");
        }
    }

    private static ReadOnlyMemory<byte> Encode(OwnTable table)
    {
        var envelope = new BinaryEnvelopeWriter(
            8L * table.Values.Values.Length + 16L * table.Numbers.Length, StoredFormat.Version);
        envelope.WriteText(table.Name);
        envelope.Write((int)table.Key);
        envelope.WriteList(table.Columns, envelope.WriteText);
        envelope.WriteArray<int>(table.Starts);
        envelope.WriteArray<int>(table.Numbers);
        envelope.WriteArray<double>(table.Places);
        envelope.WriteMatrix(table.Values);
        return envelope.Seal();
    }

    private static OwnTable Decode(BinaryEnvelopeReader envelope) => new(
        envelope.ReadText()!, (RowKey)envelope.Read<int>(), envelope.ReadList(() => envelope.ReadText()!),
        envelope.ReadArray<int>(), envelope.ReadArray<int>(), envelope.ReadArray<double>(), envelope.ReadMatrix());
}
