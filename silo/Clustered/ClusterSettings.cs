using Azure.Data.Tables;
using Biosweep.Storage.Blobs;
using Orleans.Configuration;

namespace Biosweep.Silo.Clustered;

/// <summary>What silos and clients must agree on. One storage account is one cluster.</summary>
internal sealed record ClusterSettings(StorageAccount Account, MutualTls? Tls)
{
    private const string Name = "biosweep";

    public static void Identify(ClusterOptions options) => (options.ClusterId, options.ServiceId) = (Name, Name);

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
