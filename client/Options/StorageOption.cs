using System.CommandLine;
using System.Text.RegularExpressions;
using Biosweep.Application.Backends;
using Biosweep.Silo.Clustered;
using Biosweep.Storage.Blobs;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The option, or else the variable, that names a cluster's storage.</summary>
internal sealed partial class StorageOption : Option<string?>
{
    public const string Variable = "BIOSWEEP_STORAGE";

    public StorageOption()
        : base("--storage")
    {
        Description = "A cluster's storage: s3://BUCKET with the AWS_* variables, an Azure connection string, "
            + $"or an Azure account's URL with Entra ID. By default {Variable}, which is safer.";
        HelpName = "ACCOUNT";
    }

    /// <summary>The option that goes with this one on a command that may reach the silos.</summary>
    public Option<string?> Membership { get; } = new("--membership")
    {
        Description = $"Where an S3 bucket's silos are listed: redis://HOST:PORT. By default {Cluster.MembershipVariable}.",
        HelpName = "URL",
    };

    public bool IsSet(ParseResult args) => !string.IsNullOrWhiteSpace(SettingOf(args));

    public Cluster Open(ParseResult args) => BucketOf(args) is { } bucket
        ? Cluster.OnS3(bucket, RedisOf(args))
        : Cluster.OnAzure(Account(args), RedisOf(args));

    /// <summary>For what only Azure can do.</summary>
    public StorageAccount Account(ParseResult args) =>
        !IsSet(args) ? throw new InputException(
            "", $"This command needs a cluster's storage account. Set {Variable} to its connection string, or to s3://BUCKET.")
        : BucketOf(args) is not null ? throw new InputException(
            SourceOf(args),
            "An S3 bucket has no upload URLs: its sites go through the hub. "
                + "Give a site a token with `biosweep user add NAME --role contributor --site SITE`.")
        : StorageAccount.Parse(SettingOf(args)!) ?? throw new InputException(
            SourceOf(args),
            "This is neither a connection string nor an account's https:// URL, nor s3://BUCKET. "
                + "An upload URL goes after `upload --to`.");

    [GeneratedRegex("^[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]$")]
    private static partial Regex BucketName();

    private string? BucketOf(ParseResult args) =>
        SettingOf(args)?.Trim() is not { } setting || !setting.StartsWith("s3://", StringComparison.OrdinalIgnoreCase) ? null
        : setting["s3://".Length..].TrimEnd('/') is var name && BucketName().IsMatch(name) ? name
        : throw new InputException(
            SourceOf(args),
            "Give s3:// and a bucket's name alone: 3 to 63 lower-case letters, digits, hyphens and dots. "
                + "The server goes in AWS_ENDPOINT_URL.");

    private Uri? RedisOf(ParseResult args)
    {
        var given = args.GetValue(Membership);
        var setting = given ?? Environment.GetEnvironmentVariable(Cluster.MembershipVariable);
        return string.IsNullOrWhiteSpace(setting) ? null : RedisMembership.ParseUrl(setting) ?? throw new InputException(
            given is null ? Cluster.MembershipVariable : Membership.Name,
            "This has to be redis://HOST:PORT, or rediss:// for TLS. A password goes before the host, as :PASSWORD@.");
    }

    private string SourceOf(ParseResult args) => args.GetValue(this) is null ? Variable : Name;

    private string? SettingOf(ParseResult args) => args.GetValue(this) ?? Environment.GetEnvironmentVariable(Variable);
}
