using System.Text.Json.Serialization;

namespace Biosweep.Studies.Experiments;

/// <summary>The experiment grain's stored state, which <c>status</c> reads without a silo.</summary>
internal sealed record ExperimentState
{
    /// <summary>The study's name.</summary>
    public string Name { get; init; } = "";

    public Phase Phase { get; init; }

    public DateTimeOffset Submitted { get; init; }

    public DateTimeOffset? Ended { get; init; }

    /// <summary>How many of the phase's recordings or jobs are done.</summary>
    public int Done { get; init; }

    public int Total { get; init; }

    /// <summary>The hash of the plan, once there is one.</summary>
    public string? Plan { get; init; }

    /// <summary>The jobs whose results are stored, so that an experiment which moves to another silo skips them.</summary>
    [JsonPropertyName("stored_units")]
    public RowSet StoredJobs { get; init; } = new([]);

    /// <summary>How many of those were found in the store rather than computed.</summary>
    [JsonPropertyName("reused_units")]
    public int ReusedJobs { get; init; }

    [JsonPropertyName("failed_units")]
    public IReadOnlyList<JobFailure> FailedJobs { get; init; } = [];

    /// <summary>Why it was refused or failed. A place is a key of the study, such as <c>split</c>, or empty.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    /// <summary>The W3C id of the span that started it, so that one trace survives a move to another silo.</summary>
    public string? Trace { get; init; }

    /// <summary>What computed it. Null where the first release did.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RunVersions? Versions { get; init; }

    /// <summary>What holds it up, if anything does.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Waiting { get; init; }
}

internal sealed record JobFailure([property: JsonPropertyName("unit")] int Job, string Reason);
