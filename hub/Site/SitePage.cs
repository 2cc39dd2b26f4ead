using Biosweep.Hub.Shell;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Microsoft.AspNetCore.Mvc.Filters;

namespace Biosweep.Hub.Site;

/// <summary>A contributor's page. It is on their own machine, so unlike a hub it tells them why the storage failed.</summary>
internal abstract class SitePage : ShellPage
{
    public override void OnPageHandlerExecuted(PageHandlerExecutedContext context)
    {
        if (context.Exception is StoreException fault)
        {
            throw new StudyFailedException(fault.Message);
        }
    }
}
