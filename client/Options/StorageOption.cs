using System.CommandLine;
using Biosweep.Storage.Blobs;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The option, or else the variable, that names a cluster's storage account.</summary>
internal sealed class StorageOption : Option<string?>
{
    public const string Variable = "BIOSWEEP_STORAGE";

    public StorageOption()
        : base("--storage")
    {
        Description = "A cluster's storage: a connection string, or an account's URL with Entra ID. "
            + $"By default {Variable}, which is safer.";
        HelpName = "ACCOUNT";
    }

    public bool IsSet(ParseResult args) => !string.IsNullOrWhiteSpace(SettingOf(args));

    public StorageAccount Account(ParseResult args) => IsSet(args)
        ? StorageAccount.Parse(SettingOf(args)!) ?? throw new InputException(
            args.GetValue(this) is null ? Variable : Name,
            "This is neither a connection string nor an account's https:// URL. An upload URL goes after `upload --to`.")
        : throw new InputException(
            "", $"This command needs a cluster's storage account. Set {Variable} to its connection string.");

    private string? SettingOf(ParseResult args) => args.GetValue(this) ?? Environment.GetEnvironmentVariable(Variable);
}
