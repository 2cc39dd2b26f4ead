using Biosweep.Studies;
using static Biosweep.Wording;

namespace Biosweep.Application.Uploading.Identifiers;

/// <summary>A column that looks as if it identifies people.</summary>
/// <param name="Column">Its name.</param>
/// <param name="Kind">What it seems to hold, such as <c>names</c>.</param>
/// <param name="Cells">The subject codes or file names that do; null for any other column, which is judged whole.</param>
internal sealed record Suspect(string Column, string Kind, IReadOnlyList<string>? Cells)
{
    public Notice Notice => new("identifier", Cells is null
        ? $"Column {Typed} looks as if it holds {Kind}. "
            + $"Leave it out with --drop-column {Typed}, or send it with --keep-column {Typed}."
        : $"There seem to be {Kind} in {Count(Cells.Count, Column == Studies.Column.File ? "file name" : "subject code")} "
            + $"({Few(Cells, 2)}). Change them to codes, or send them with --keep-column {Column}.");

    private string Typed => Column.All(c => char.IsLetterOrDigit(c) || c is '_' or '-') ? Column : $"\"{Column}\"";
}
