using System.CommandLine;
using Biosweep.Application.Uploading.Identifiers;

namespace Biosweep.Client.Options;

/// <summary>The options that decide on a manifest's columns that look like identifiers.</summary>
internal sealed class ColumnOptions
{
    private readonly Option<string[]> _drop = new("--drop-column")
    {
        Description = "Leave this column of the manifest out of the store. May be repeated.",
        HelpName = "NAME",
    };
    private readonly Option<string[]> _keep = new("--keep-column")
    {
        Description = "Send this column although it looks like an identifier. May be repeated.",
        HelpName = "NAME",
    };

    public ColumnOptions(Command command)
    {
        command.Add(_drop);
        command.Add(_keep);
    }

    public ColumnChoice Choice(ParseResult args) => new(args.GetValue(_drop) ?? [], args.GetValue(_keep) ?? []);
}
