using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace Biosweep.Hub.Shell;

/// <summary>Makes the addresses of links, in which users' text stays text. A null value is left out.</summary>
internal static class Address
{
    public static string Of(string path, params IEnumerable<(string Key, object? Value)> query) => path + QueryString.Create(
        query.Where(pair => pair.Value is not null)
            .Select(pair => KeyValuePair.Create(pair.Key, Convert.ToString(pair.Value, CultureInfo.InvariantCulture))));

    /// <summary>The request's own address, with these values in place of those that it has.</summary>
    public static string With(this HttpRequest request, params (string Key, object? Value)[] changes) => Of(
        request.Path.ToUriComponent(),
        [.. request.Kept([.. changes.Select(change => change.Key)]).Select(pair => (pair.Key, (object?)pair.Value)), .. changes]);

    /// <summary>The query's values but for these keys and the handler.</summary>
    public static IEnumerable<(string Key, string? Value)> Kept(this HttpRequest request, params string[] dropped) =>
        from pair in request.Query
        where pair.Key != "handler" && !dropped.Contains(pair.Key)
        from value in pair.Value
        select (pair.Key, value);
}

internal sealed record Link(string Text, string Href);
