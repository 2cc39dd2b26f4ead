using System.Text.Json.Nodes;
using Biosweep.Signals;
using Biosweep.Signals.Filters;

namespace Biosweep.Studies;

/// <summary>The ways of preparing the signal that a study tries. Each gives its own rows and tables.</summary>
/// <param name="Keys">The keys of <c>signal</c> that list several values.</param>
/// <param name="Variants">Their lists multiplied out, the last key varying fastest.</param>
internal sealed record SignalSweep(IReadOnlyList<string> Keys, IReadOnlyList<SignalVariant> Variants)
{
    /// <summary>A variant's value of each swept key, as a study file spells it.</summary>
    public JsonObject SettingsOf(SignalVariant variant) => new(Keys.Select(key => KeyValuePair.Create(key, key switch
    {
        "window" => variant.Signal.Window,
        "band" => ValueOf(variant.Signal.Band),
        "resample" => (JsonNode?)variant.Signal.Resample ?? "none",
        _ => ValueOf(variant.Channels!),
    })));

    public static JsonNode ValueOf(Band? band) => band is null ? (JsonNode)"none" : new JsonArray(band.Low, band.High);

    public static JsonArray ValueOf(IReadOnlyList<ChannelChoice> channels) =>
        [.. channels.Select(channel => (JsonNode?)channel.Number ?? channel.Name)];
}

/// <summary>One way of preparing the signal. Its channels are null unless they are swept.</summary>
internal sealed record SignalVariant(SignalRecipe Signal, IReadOnlyList<ChannelChoice>? Channels);
