using System.Globalization;

namespace Biosweep.Signals;

/// <summary>Picks a channel by its name or by its position in the file.</summary>
public sealed record ChannelChoice
{
    /// <summary>The position, from 1, or null to go by <see cref="Name"/>.</summary>
    public int? Number { get; init; }

    /// <summary>
    /// The name. Case matters only where two channels differ in nothing else. If no channel has the name, and it is an ECG
    /// lead's, another spelling of that lead serves: <c>II</c> finds <c>ECG II</c>.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>A whole number is a position, whatever the header calls that channel; anything else is a name.</summary>
    public static ChannelChoice Parse(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? new() { Number = number }
            : new() { Name = text };

    /// <inheritdoc/>
    public override string ToString() => Name ?? string.Create(CultureInfo.InvariantCulture, $"{Number}");

    /// <summary>The index of the chosen channel among those with these names.</summary>
    /// <exception cref="UnusableSignalException">No channel fits, or several do.</exception>
    internal int IndexIn(IReadOnlyList<string?> names)
    {
        if (Number >= 1 && Number <= names.Count)
        {
            return Number.Value - 1;
        }

        var matches = Number is not null ? []
            : Where(i => names[i] == Name) is { Length: > 0 } exact ? exact
            : Where(i => string.Equals(names[i], Name, StringComparison.OrdinalIgnoreCase)) is { Length: > 0 } alike ? alike
            : LeadNames.Standard(Name) is { } lead ? Where(i => LeadNames.Standard(names[i]) == lead)
            : [];
        return matches.Length == 1
            ? matches[0]
            : throw new UnusableSignalException(matches.Length == 0
                ? $"It has no channel {this}; its channels are {Listing()}."
                : $"It has several channels named {this}; choose one by number from {Listing()}.");

        int[] Where(Func<int, bool> fits) => [.. Enumerable.Range(0, names.Count).Where(fits)];

        string Listing() =>
            string.Join(", ", names.Take(16).Select((name, i) => name is null ? $"{i + 1}" : $"{i + 1} ({name})"))
            + (names.Count > 16 ? $" and {names.Count - 16} more" : "");
    }
}
