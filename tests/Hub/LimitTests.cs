using System.Net;
using Biosweep.Client.Platforms.Remote;
using Biosweep.Hub;
using Biosweep.Studies;

namespace Biosweep.Tests.Hub;

public sealed class LimitTests
{
    [Theory]
    [InlineData("PUT", "blobs/site-north/recordings/x", HubLimits.UploadBytes)]
    [InlineData("POST", "experiments", HubLimits.UploadBytes)]
    [InlineData("POST", "users", HubLimits.BodyBytes)]
    public async Task A_body_past_the_limit_is_refused_before_it_is_sent(string method, string path, int limit)
    {
        await using var hub = await Consortium.StartAsync(withData: false);

        using var answer = await hub.SendAsync("admin", method, $"/api/v1/{path}", adjust: request =>
            (request.Headers.ExpectContinue, request.Content) = (true, new NeverSent(limit + 1L)));

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, answer.StatusCode);
        Assert.Contains("too large", $"{(await hub.AuditAsync("--user", "admin"))[^1]["detail"]}");
    }

    [Theory]
    [InlineData("analyst", 30)]
    [InlineData(null, 5)]
    public async Task Requests_past_the_limit_are_refused_for_that_caller_alone_and_recorded_once(string? person, int limit)
    {
        await using var hub = await Consortium.StartAsync(
            new(RequestsPerMinute: 30) { AnonymousRequestsPerMinute = 5 }, withData: false);

        var refused = 0;
        for (var i = 0; i < limit + 4; i++)
        {
            using var answer = await hub.SendAsync(person, "GET", "/api/v1/me");
            refused += answer is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null } ? 1 : 0;
        }

        Assert.Equal(4, refused);
        Assert.Single(await hub.AuditAsync(), entry => $"{entry["detail"]}" == "too many requests");
    }

    [Fact]
    public async Task One_person_runs_only_so_many_experiments_at_once()
    {
        await using var hub = await Consortium.StartAsync(new(RunningPerPerson: 1));
        var study = hub.Study(model: Clinic.Endless);

        var both = await Task.WhenAll(
            hub.RunAsync("analyst", "run", study, "--detach"), hub.RunAsync("analyst", "run", study, "--detach"));

        Assert.Equal([0, 2], both.Select(result => result.Status).Order());
        Assert.Contains(both.Single(result => result.Status == 0).Out.Trim(), both.Single(result => result.Status == 2).Error);
        Assert.Contains("is cancelled", (await hub.OkAsync("analyst", "cancel", "last")).Out);
        await hub.ExperimentAsync("analyst");
    }

    [Fact]
    public async Task Another_host_name_is_not_answered()
    {
        await using var hub = await Consortium.StartAsync(withData: false);

        using var answer = await hub.SendAsync("admin", "GET", "/api/v1/me", adjust: request =>
            request.Headers.Host = "other.example");

        Assert.Equal(HttpStatusCode.BadRequest, answer.StatusCode);
    }

    [Theory]
    [InlineData("tokens need TLS", "--address", "0.0.0.0")]
    [InlineData("Give the name", "--address", "0.0.0.0", "--behind-proxy")]
    [InlineData("Give both", "--certificate", "hub.pem")]
    [InlineData("PEM files", "--certificate", "none.pem", "--key", "none.key")]
    public async Task A_hub_does_not_start_unprotected(string error, params string[] options)
    {
        using var folder = new TempFolder();

        var result = await Cli.RunAsync(["serve", "--workspace", folder["w"], .. options]);

        Assert.Equal(2, result.Status);
        Assert.Contains(error, result.Error);
    }

    [Fact]
    public void A_token_is_not_sent_unencrypted_to_another_machine() => Assert.Contains(
        "https://",
        Assert.Throws<InputException>(() => new HubAddress("http://hub.example", "bsw_0")).Message);

    private sealed class NeverSent : HttpContent
    {
        private readonly long _length;

        public NeverSent(long length) => (_length, Headers.ContentType) = (length, new("application/json"));

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            throw new InvalidOperationException("The hub asked for the body.");

        protected override bool TryComputeLength(out long length)
        {
            length = _length;
            return true;
        }
    }
}
