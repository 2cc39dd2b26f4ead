using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Biosweep.Hub.Access;

internal static class PageRequests
{
    extension(HttpContext http)
    {
        /// <summary>Whether it asks for a page, or is a browser's request for an address where there is nothing.</summary>
        public bool IsForPage => http.GetEndpoint() is { } endpoint
            ? endpoint.Metadata.GetMetadata<PageActionDescriptor>() is not null
            : http.Request.Headers.Accept.ToString().StartsWith("text/html", StringComparison.Ordinal);
    }
}
