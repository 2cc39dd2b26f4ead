using Azure.Data.Tables;
using Biosweep.Storage.Blobs;
using Orleans.Clustering.AzureStorage;

namespace Biosweep.Silo.Clustered;

/// <summary>The membership in a table of the Azure account that holds the blobs, so that one account is one cluster.</summary>
internal sealed class TableMembership(StorageAccount account) : Membership
{
    public override Task RequireAsync(CancellationToken cancellation) => AzureCalls.GuardAsync(
        Tables().Uri.Authority,
        "A cluster needs the account's tables as well as its blobs: check the key or signature, the firewall, "
            + "and that your identity has the role Storage Table Data Contributor.",
        () => Tables().CreateTableIfNotExistsAsync(AzureStorageClusteringOptions.DEFAULT_TABLE_NAME, cancellation),
        cancellation);

    public override void AddTo(ISiloBuilder silo) =>
        silo.UseAzureStorageClustering(options => options.TableServiceClient = Tables());

    public override void AddTo(IClientBuilder client) =>
        client.UseAzureStorageClustering(options => options.TableServiceClient = Tables());

    private TableServiceClient Tables()
    {
        var options = StorageAccount.Retrying(new TableClientOptions());
        return account.Credential is { } credential
            ? new(
                new Uri(account.Blobs.Uri.AbsoluteUri.Replace(".blob.", ".table.", StringComparison.Ordinal)),
                credential,
                options)
            : new(account.ConnectionString, options);
    }
}
