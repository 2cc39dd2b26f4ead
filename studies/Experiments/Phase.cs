using System.Text.Json.Serialization;

namespace Biosweep.Studies.Experiments;

/// <summary>The numbers cross the wire and the names are stored: change neither.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Phase>))]
internal enum Phase
{
    /// <summary>Never started.</summary>
    None = 0,
    Features = 1,
    Planning = 2,
    Sweeping = 3,
    Done = 4,

    /// <summary>The study does not fit the rows that its recordings really gave.</summary>
    Refused = 5,
    Failed = 6,
    Cancelled = 7,
}

internal static class PhaseExtensions
{
    extension(Phase phase)
    {
        public bool IsUnderway => phase is Phase.Features or Phase.Planning or Phase.Sweeping;
    }
}
