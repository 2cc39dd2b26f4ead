using Biosweep.Application;
using Biosweep.Application.Contributing;
using Biosweep.Hub.Shell;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Site;

/// <summary>Picks a folder, whose recordings join the manifest.</summary>
internal sealed class AddPage(Contribution site, FolderBrowser folders) : SitePage, IProgress<ProgressUpdate>
{
    private readonly List<string> _passedOver = [];

    [FromQuery]
    public string? Folder { get; set; }

    public FolderListing Listing { get; private set; } = null!;

    public Task<IActionResult> OnPostAsync() => TryAsync(() =>
    {
        var folder = folders.Resolve(folders.List(Folder).Path);
        var added = site.Manifest.AddFolder(folder, file => folders.Contains(file) ? folders.RelativeOf(file) : null, this);
        var others = _passedOver.Count > 1 ? $" So were {Wording.Count(_passedOver.Count - 1, "other file")}." : "";
        return Task.FromResult(Done("/", $"Added {Wording.Count(added, "new recording")}. "
            + $"Check the cells that were guessed from names. {_passedOver.FirstOrDefault()}{others}"));
    });

    void IProgress<ProgressUpdate>.Report(ProgressUpdate value)
    {
        if (value is Remark { IsWarning: true } remark && !remark.Message.Contains(site.Manifest.Name, StringComparison.Ordinal))
        {
            _passedOver.Add(remark.Message);
        }
    }

    protected override Task LoadAsync()
    {
        Listing = folders.List(Folder);
        return Task.CompletedTask;
    }
}
