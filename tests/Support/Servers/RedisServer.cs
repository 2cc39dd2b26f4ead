using System.Diagnostics;
using System.Security.Cryptography;

namespace Biosweep.Tests.Support;

/// <summary>Redis with a password. It saves nothing, so it comes back empty after a kill.</summary>
public sealed class RedisServer : Server
{
    public string Password { get; } = $"p@ss:{RandomNumberGenerator.GetHexString(16)}";

    public string Url => $"redis://:{Uri.EscapeDataString(Password)}@127.0.0.1:{Port}";

    protected override ProcessStartInfo Command()
    {
        Require("redis-server");
        return new("redis-server", ["--bind", "127.0.0.1", "--port", $"{Port}", "--save", "", "--requirepass", Password]);
    }
}
