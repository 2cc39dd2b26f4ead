using System.CommandLine;
using Biosweep.Storage.Blobs;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The option, or else the variable, that holds a site's upload URL.</summary>
internal sealed class UploadUrlOption : Option<string?>
{
    private const string Variable = "BIOSWEEP_UPLOAD_URL";

    public UploadUrlOption()
        : base("--to") => (Description, HelpName) = ($"Your site's upload URL, in quotes. By default {Variable}.", "URL");

    /// <summary>Null if there is none, or if it is only in the variable and the command line names a platform.</summary>
    public UploadUrl? Url(ParseResult args, PlatformOptions platform)
    {
        var text = args.GetValue(this)
            ?? (!platform.IsGiven(args) && Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : null);
        if (text is null)
        {
            return null;
        }

        var configured = StorageAccount.Parse(Environment.GetEnvironmentVariable(StorageOption.Variable) ?? "");
        return UploadUrl.Parse(text, out var fault, configured) ?? throw new InputException(Name, fault);
    }
}
