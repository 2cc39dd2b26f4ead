namespace Biosweep.Storage.Sites;

/// <summary>Where the platform and a site's agent leave things for each other, in the site's container.</summary>
internal static class SiteKeys
{
    public static string Requests(string container) => $"{container}/requests/";

    public static string Requests(string container, string dataset) => $"{Requests(container)}{dataset}/";

    public static string Answers(string container) => $"{container}/answers/";

    public static string Agents(string container) => $"{container}/agents/";

    public static string Agent(string container, string dataset) => $"{Agents(container)}{dataset}.json";
}
