using System.Text.Json.Serialization;
using Biosweep.Storage.Sites;

namespace Biosweep.Application.Agent.Answering;

/// <summary>A request and what became of it.</summary>
/// <param name="Time">By the site's clock.</param>
/// <param name="Experiment">The experiment that asked.</param>
/// <param name="Study">Its study's name.</param>
/// <param name="User">Who submitted it, if that was through a hub.</param>
/// <param name="Decision">What the agent did.</param>
/// <param name="Reason">Why it declined or failed.</param>
/// <param name="Items">What was asked, without the times of events. Empty if the request made no sense.</param>
internal sealed record LoggedRequest(
    DateTimeOffset Time,
    string Experiment,
    string Study,
    string? User,
    Decision Decision,
    string? Reason,
    IReadOnlyList<RequestItem> Items)
{
    [JsonIgnore]
    public string Summary =>
        $"{Decision}: {(Items.Count > 0 ? $"{Wording.Few(Sets)} of {Wording.Count(Recordings, "recording")}" : "a request")} "
        + $"for experiment {Experiment} ({Study}{(User is null ? "" : $", by {User}")}). {Reason}".TrimEnd();

    [JsonIgnore]
    public int Recordings => Items.SelectMany(item => item.Recordings).Distinct().Count();

    [JsonIgnore]
    public IEnumerable<string> Sets => Items.SelectMany(item => item.Recipe.Features.Sets).Distinct();
}

internal enum Decision
{
    [JsonStringEnumMemberName("accepted")]
    Accepted,

    [JsonStringEnumMemberName("declined")]
    Declined,

    /// <summary>It was accepted, and then a file could not be used.</summary>
    [JsonStringEnumMemberName("failed")]
    Failed,
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(JsonStringEnumConverter<Decision>)])]
[JsonSerializable(typeof(LoggedRequest))]
internal sealed partial class LogJson : JsonSerializerContext;
