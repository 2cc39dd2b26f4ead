namespace Biosweep.Application.Uploading.ManifestDrafting;

/// <summary>A column of a drafted manifest.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Cells">One for each file; empty where the user must fill it in.</param>
/// <param name="Guess">Where the cells came from, and what to check.</param>
/// <param name="ToDo">What belongs in the empty cells.</param>
internal sealed record DraftColumn(string Name, IReadOnlyList<string> Cells, string? Guess = null, string? ToDo = null)
{
    /// <summary>Whether its cells are facts about people, from the files or a table beside them. Some may be empty.</summary>
    public bool IsCopied { get; private init; }

    public static DraftColumn Copied(string name, IEnumerable<string?> cells, string source) =>
        new(name, [.. cells.Select(cell => cell ?? "")], $"from {source}.") { IsCopied = true };
}
