using System.Text;
using System.Text.Json;
using Biosweep.Grains.Experiments;
using Biosweep.Learning;
using Biosweep.Signals.Features;
using Biosweep.Storage;
using Biosweep.Storage.Formats;

namespace Biosweep.Grains.Recordings;

/// <summary>What a recipe gave for one recording: rows, or the reason why there are none.</summary>
internal sealed record CachedFeatures
{
    /// <summary>
    /// Rises when the facts or the choice of rows change; <see cref="FeatureExtractor.Version"/> covers the values.
    /// </summary>
    private const int Version = 1;

    /// <summary>Why the recording cannot be used, if so. Everything else is then empty.</summary>
    public string? Fault { get; init; }

    public SignalFacts Facts { get; init; } = new(0, 0, [], "", []);

    public RowOrigin[] Origins { get; init; } = [];

    /// <summary>Each row's class by its beat symbol, or 0 where all rows have the recording's class.</summary>
    public int[] Classes { get; init; } = [];

    /// <summary>Beats whose symbol is in no class.</summary>
    public int Dropped { get; init; }

    /// <summary>The values of each set of the recipe.</summary>
    public IReadOnlyList<Matrix> Blocks { get; init; } = [];

    /// <summary>The key covers all that decides the content, so the cache is never stale. It covers the site too, so that
    /// no site gets at another's features by naming a hash.</summary>
    public static string KeyOf(string recordingKey, RowRecipe recipe) => Keys.Features + Keys.Hash(
    [
        .. Encoding.UTF8.GetBytes($"{recordingKey} {Version} {FeatureExtractor.Version} "),
        .. JsonSerializer.SerializeToUtf8Bytes(recipe, GrainJson.Default.RowRecipe),
    ]);

    public static CachedFeatures Decode(string key, byte[] bytes)
    {
        var parcel = new ParcelReader(key, bytes);
        return new()
        {
            Fault = parcel.ReadText(),
            Facts = parcel.ReadJson(GrainJson.Default.SignalFacts),
            Origins = RowOrigins.Read(parcel),
            Classes = parcel.ReadArray<int>(),
            Dropped = parcel.Read<int>(),
            Blocks = parcel.ReadList(parcel.ReadMatrix),
        };
    }

    public ReadOnlyMemory<byte> Encode()
    {
        var parcel = new ParcelWriter(Blocks.Sum(block => 8L * block.Values.Length) + 24L * Origins.Length);
        parcel.WriteText(Fault);
        parcel.WriteJson(Facts, GrainJson.Default.SignalFacts);
        RowOrigins.Write(parcel, Origins);
        parcel.WriteArray<int>(Classes);
        parcel.Write(Dropped);
        parcel.WriteList(Blocks, parcel.WriteMatrix);
        return parcel.Seal();
    }
}
