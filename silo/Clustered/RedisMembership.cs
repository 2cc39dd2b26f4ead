using System.Globalization;
using Biosweep.Storage.Stores;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace Biosweep.Silo.Clustered;

/// <summary>The membership in Redis, under the name of the store, so that several clusters can share one server.</summary>
internal sealed class RedisMembership(Uri url, string store) : Membership
{
    private const int UsualPort = 6379;

    /// <summary>The URL, or null if it is none of Redis. It may hold a password, so no message may quote it.</summary>
    public static Uri? ParseUrl(string setting) =>
        Uri.TryCreate(setting.Trim(), UriKind.Absolute, out var url)
        && url is { Scheme: "redis" or "rediss", Host.Length: > 0, Query: "", Fragment: "" } && DatabaseOf(url) is not null
            ? url
            : null;

    public override async Task RequireAsync(CancellationToken cancellation)
    {
        try
        {
            await using var redis = await ConnectionMultiplexer.ConnectAsync(Connection()).WaitAsync(cancellation);
            await redis.GetDatabase().KeyExistsAsync(Key()).WaitAsync(cancellation);
        }
        catch (RedisException refused) when (refused is not RedisConnectionException
            or RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure })
        {
            throw new StoreException($"Redis at {url.Authority} refused the request. Check the user, password and database "
                + "in the membership's URL: redis://USER:PASSWORD@HOST:PORT/DATABASE.");
        }
        catch (Exception fault) when (fault is RedisException or TimeoutException)
        {
            throw new StoreUnavailableException(
                $"Redis at {url.Authority} cannot be reached. Check that it is running, and the network.");
        }
    }

    public override void AddTo(ISiloBuilder silo) => silo.UseRedisClustering(Configure);

    public override void AddTo(IClientBuilder client) => client.UseRedisClustering(Configure);

    /// <summary>Redis may come back empty, or from an older snapshot. Orleans' silos would then ignore it for ever.</summary>
    public override async Task UntilLostAsync(IServiceProvider silo, TimeSpan period, CancellationToken cancellation)
    {
        var (table, view) = (silo.GetRequiredService<IMembershipTable>(), silo.GetRequiredService<IClusterMembershipService>());
        var self = silo.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        using var timer = new PeriodicTimer(period);
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            try
            {
                if (await IsLostAsync())
                {
                    return;
                }
            }
            catch (Exception fault) when (fault is RedisException or TimeoutException)
            {
                // Silos that know each other work on while Redis is away.
            }
        }

        async Task<bool> IsLostAsync()
        {
            try
            {
                var known = view.CurrentSnapshot.Version.Value;
                var stored = await table.ReadRowAsync(self, cancellation);
                return stored.Members.Count == 0 || stored.Version.Version < known;
            }
            catch (RedisClusteringException)
            {
                // The table is gone. Without a new one the silo would spend two minutes on trying to say that it stops.
                await table.InitializeMembershipTableAsync(tryInitTableVersion: true, cancellation);
                return true;
            }
        }
    }

    private static int? DatabaseOf(Uri url) => url.AbsolutePath.Trim('/') is not { Length: > 0 } path ? 0
        : int.TryParse(path, NumberStyles.None, CultureInfo.InvariantCulture, out var database) ? database
        : null;

    private RedisKey Key() => $"biosweep/members/{store}";

    private void Configure(RedisClusteringOptions options) =>
        (options.ConfigurationOptions, options.CreateRedisKey) = (Connection(), _ => Key());

    private ConfigurationOptions Connection()
    {
        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        return new()
        {
            EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : UsualPort } },
            Ssl = url.Scheme == "rediss",
            User = login is [{ Length: > 0 } user, _] ? user : null,
            Password = login[^1].Length > 0 ? login[^1] : null,
            DefaultDatabase = DatabaseOf(url),
            ClientName = "biosweep",
            ConnectRetry = 1,
            ReconnectRetryPolicy = new LinearRetry(1000),
        };
    }
}
