using System.Diagnostics;
using System.Security.Cryptography;
using Biosweep.Storage.S3;

namespace Biosweep.Tests.Support;

/// <summary>MinIO or SeaweedFS, whichever is installed, with a fresh bucket for each test.</summary>
public sealed class S3Server : Server
{
    private int _buckets;

    public S3Server()
    {
        Variables["AWS_ENDPOINT_URL"] = $"http://127.0.0.1:{Port}";

        // SeaweedFS takes the next seven ports too.
        for (var i = 0; i < 7; i++)
        {
            Processes.FreePort();
        }
    }

    public Dictionary<string, string> Variables { get; } = new()
    {
        ["AWS_ACCESS_KEY_ID"] = "biosweep",
        ["AWS_SECRET_ACCESS_KEY"] = RandomNumberGenerator.GetHexString(40),
    };

    /// <summary>A bucket that does not exist yet, on the running server.</summary>
    internal async Task<S3Bucket> NewBucketAsync()
    {
        await StartAsync();
        return S3Bucket.Open($"bucket-{Interlocked.Increment(ref _buckets)}", Variables.GetValueOrDefault);
    }

    protected override ProcessStartInfo Command()
    {
        Require("minio", "weed");
        var start = new ProcessStartInfo("bash", [Repository.PathOf("deploy/s3-server.sh"), Folder["data"], $"{Port}"]);
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return start;
    }
}
