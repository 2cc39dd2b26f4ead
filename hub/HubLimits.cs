namespace Biosweep.Hub;

/// <summary>What one caller may ask of a hub. Each hub counts for itself.</summary>
internal sealed record HubLimits(
    int RequestsPerMinute = HubLimits.UsualRequestsPerMinute, int RunningPerPerson = HubLimits.UsualRunningPerPerson)
{
    public const int UsualRequestsPerMinute = 12_000;
    public const int UsualRunningPerPerson = 4;

    /// <summary>The largest body of most requests.</summary>
    public const int BodyBytes = 1 << 20;

    /// <summary>The largest stored file, and the largest study with its tables.</summary>
    public const int UploadBytes = 128 << 20;

    /// <summary>From one address, without a valid token. Each of these is written to the audit log.</summary>
    public int AnonymousRequestsPerMinute { get; init; } = 120;

    public static string TooLarge => Sentence.Of(
        $"That is more than a hub takes: {UploadBytes >> 20} MB for a stored file, or for a study with its tables in base 64.");
}
