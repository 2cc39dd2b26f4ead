using System.Text.Json.Serialization;
using Biosweep.Signals;

namespace Biosweep.Studies;

/// <summary>Where recordings come from: an uploaded dataset, or a manifest beside the study file.</summary>
internal sealed record DataSource
{
    public string? Dataset { get; init; }

    /// <summary>A manifest's path, as the study file spells it.</summary>
    public string? Recordings { get; init; }

    public string? Site { get; init; }

    /// <summary>The dataset's version at each site that is used. One for a site that is not named has an empty key.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyDictionary<string, int>? Versions { get; init; }

    /// <summary>The experiment whose versions to use. A submitted study has the <see cref="Versions"/> instead.</summary>
    [JsonIgnore]
    public string? AsOf { get; init; }

    /// <summary>The path of a table of participants, as the study file spells it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Subjects { get; init; }

    /// <summary>For each named column, the values that keep a recording.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<string>> Where { get; init; }

    /// <summary>The source's own choice, or else the study's, or else channel 1.</summary>
    public required IReadOnlyList<ChannelChoice> Channels { get; init; }
}
