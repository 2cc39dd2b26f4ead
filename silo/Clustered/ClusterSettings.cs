using Azure.Data.Tables;
using Biosweep.Storage.Blobs;
using Orleans.Clustering.AzureStorage;
using Orleans.Configuration;

namespace Biosweep.Silo.Clustered;

/// <summary>What silos and clients must agree on. One storage account is one cluster.</summary>
internal sealed record ClusterSettings(StorageAccount Account, MutualTls? Tls)
{
    private const string Name = "biosweep";

    public static void Identify(ClusterOptions options) => (options.ClusterId, options.ServiceId) = (Name, Name);

    /// <summary>Fails with the cause if the tables are closed to this process, which Orleans would report as no silo.</summary>
    public Task RequireTablesAsync(CancellationToken cancellation) => AzureCalls.GuardAsync(
        Tables().Uri.Authority,
        "A cluster needs the account's tables as well as its blobs: check the key or signature, the firewall, "
            + "and that your identity has the role Storage Table Data Contributor.",
        () => Tables().CreateTableIfNotExistsAsync(AzureStorageClusteringOptions.DEFAULT_TABLE_NAME, cancellation),
        cancellation);

    /// <summary>The account's tables, which hold the membership.</summary>
    public TableServiceClient Tables()
    {
        var options = StorageAccount.Retrying(new TableClientOptions());
        return Account.Credential is { } credential
            ? new(
                new Uri(Account.Blobs.Uri.AbsoluteUri.Replace(".blob.", ".table.", StringComparison.Ordinal)),
                credential,
                options)
            : new(Account.ConnectionString, options);
    }
}
