using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Uploading.ManifestDrafting;

/// <summary>
/// Drafts a manifest from a folder's layout, for the user to check. Every guess is told, and a doubt is left empty.
/// </summary>
internal static class ManifestDraft
{
    /// <summary>Writes <c>recordings.csv</c> in the folder and gives its path.</summary>
    /// <exception cref="InputException">That file exists, or the folder holds no recording.</exception>
    public static string Write(string folder, IProgress<ProgressUpdate> progress)
    {
        var path = Path.Combine(folder, ManifestWriter.FileName);
        var taken =
            new InputException(path, "There is a manifest here already, which is left as it is. Upload it, or remove it first.");
        if (Path.Exists(path))
        {
            throw taken;
        }

        var (names, columns) = Guess(folder, progress);
        var text =
            ManifestWriter.Text(names, columns.Select(column => column.Name), i => columns.Select(column => column.Cells[i]));
        if (!OutputFile.TryCreate(path, text))
        {
            throw taken;
        }

        progress.Note($"Drafted {path} with {names.Count} {(names.Count == 1 ? "recording" : "recordings")}. "
            + "Check it before you upload it.");
        foreach (var column in columns)
        {
            Tell(column, progress);
        }

        if (columns.FindAll(column => column.IsCopied) is [_, ..] copied)
        {
            var which = Wording.Few(copied.Select(column => column.Name), most: 20);
            progress.Warn($"Every column is uploaded with the recordings, {which} among them. "
                + "Remove those that may not leave your site.");
        }

        return path;
    }

    /// <summary>The folder's recordings, and a cell for each of them in every column.</summary>
    /// <exception cref="InputException">The folder holds no recording.</exception>
    public static (List<string> Files, List<DraftColumn> Columns) Guess(string folder, IProgress<ProgressUpdate> progress)
    {
        var (files, passedOver) = FolderScan.Run(folder);
        foreach (var reason in passedOver)
        {
            progress.Warn($"Left out {reason}");
        }

        if (files.Count == 0)
        {
            throw new InputException(
                folder, "The folder holds no recording that can be read. `biosweep inspect FILE` says why one cannot.");
        }

        var names = files.ConvertAll(file => file.Name);
        var guessed = BidsFolder.Guess(folder, names, progress) ?? FolderLayout.Guess(names);
        return (names, Complete([.. guessed, .. Comments(files)], files));
    }

    private static IEnumerable<DraftColumn> Comments(List<FoundFile> files)
    {
        const string Source = "the comments in the headers";
        DraftColumn[] columns =
        [
            DraftColumn.Copied("age", files.Select(file => file.Comments?.Age), Source),
            DraftColumn.Copied("sex", files.Select(file => file.Comments?.Sex), Source),
            DraftColumn.Copied("dx", files.Select(file => file.Comments?.Dx), Source),
        ];
        return columns.Where(column => column.Cells.Any(cell => cell.Length > 0));
    }

    private static List<DraftColumn> Complete(List<DraftColumn> columns, List<FoundFile> files)
    {
        var empty = files.ConvertAll(_ => "");
        if (!columns.Exists(column => column.Name == Column.Subject))
        {
            columns.Add(new(Column.Subject, empty, ToDo: "Neither folders nor names show whose each recording is. "
                + "Give each person one code, the same in all their rows, so that nobody is both trained and tested on."));
        }

        if (!columns.Exists(column => column.Name == Column.Label) && !files.TrueForAll(file => file.HasBeats))
        {
            var unless = files.Exists(file => file.HasEvents) ? ", unless its markers or a channel give the classes" : "";
            columns.Add(new(Column.Label, empty, ToDo: $"No folder looks like a class. Give each recording's class{unless}."));
        }

        if (files.FindAll(file => !file.HasRate) is { Count: > 0 } unrated)
        {
            columns.Add(new(Column.Rate, empty, ToDo: $"{unrated.Count} of the files, such as {Spelling.Quote(unrated[0].Name)}, "
                + "state no sampling rate. Give it in Hz, from the device's settings."));
        }

        return [.. columns.DistinctBy(column => column.Name).OrderBy(
            column => column.Name switch { Column.Subject => 0, Column.Label => 1, Column.Site => 2, _ => 3 })];
    }

    private static void Tell(DraftColumn column, IProgress<ProgressUpdate> progress)
    {
        if (column.Guess is not null)
        {
            var values = column.Cells.Where(cell => cell.Length > 0).Distinct().ToList();
            var more = values.Count > 6 ? $" and {values.Count - 6} more" : "";
            var how = column.IsCopied ? "copied" : "guessed";
            progress.Note($"  {how} {column.Name} ({string.Join(", ", values.Take(6))}{more}): {column.Guess}");
        }

        var empty = column.Cells.Count(cell => cell.Length == 0);
        if (empty > 0 && !column.IsCopied)
        {
            var toDo = column.ToDo ?? $"It is empty in {empty} of the rows, whose files do not fit the layout.";
            progress.Note($"  fill in {column.Name}: {toDo}");
        }
    }
}
