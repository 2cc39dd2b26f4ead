using System.Text.Json.Serialization;

namespace Biosweep.Studies.Rows;

/// <summary>What is known of the used channels of a recording, apart from their features.</summary>
/// <param name="Rate">The first one's rate in the file.</param>
/// <param name="Seconds">The first one's length after cropping.</param>
/// <param name="Units">Each one's unit after conversion, or null where unknown.</param>
/// <param name="Fingerprint">Equal for recordings whose used channels hold the same samples.</param>
/// <param name="Quality">Clipping, flat stretches, mains hum and missing samples: the kind of flaw, and a sentence.</param>
internal sealed record SignalFacts(
    double Rate,
    double Seconds,
    IReadOnlyList<string?> Units,
    string Fingerprint,
    IReadOnlyList<Notice> Quality)
{
    /// <summary>Each one's name; null if none has one, and in the first release's experiments.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string?>? Names { get; init; }

    /// <summary>The events of the study's classes that were too short to give a row.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int ShortEvents { get; init; }

    /// <summary>The used channels that never change, which only some sets allow.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int FlatChannels { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool BeatsDetected { get; init; }

    /// <summary>Each one's rate, where the site keeps the signal and so nobody else can look.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<double>? Rates { get; init; }
}
