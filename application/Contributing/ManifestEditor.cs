using Biosweep.Application.Uploading.ManifestDrafting;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Contributing;

/// <summary>Changes a site's manifest. A change is checked whole, and is saved whole or not at all.</summary>
internal sealed class ManifestEditor(string path)
{
    private readonly Lock _gate = new();
    private readonly string _folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>The columns that a contributor fills in.</summary>
    private static IReadOnlyList<string> Columns { get; } = [Column.Subject, Column.Label, Column.Rate];

    public string Name => Path.GetFileName(path);

    public ManifestSheet Read() => new(path);

    /// <summary>
    /// Adds a folder's recordings that are not listed yet, with the cells that its layout suggests. Counts them.
    /// </summary>
    /// <param name="folder">Its full path.</param>
    /// <param name="nameOf">Gives a file's name relative to the manifest, or null if it may not be added.</param>
    /// <param name="progress">Is told of the files that are no recordings.</param>
    /// <exception cref="InputException">It holds no recording.</exception>
    public int AddFolder(string folder, Func<string, string?> nameOf, IProgress<ProgressUpdate> progress)
    {
        var (files, columns) = ManifestDraft.Guess(folder, progress);
        lock (_gate)
        {
            var sheet = Read();
            var before = sheet.Count;
            var listed = Enumerable.Range(0, before).Select(row => sheet.Locate(row)?.FullPath).ToHashSet();
            foreach (var (i, name) in files.Select(file => nameOf(Path.GetFullPath(file, folder))).Index())
            {
                if (name is not null && !listed.Contains(Path.GetFullPath(name, _folder)))
                {
                    // The agent has one site, whatever the folders' names suggest.
                    var row = sheet.Add(name);
                    foreach (var column in columns.Where(column => column.Name != Column.Site && !IsFormula(column.Cells[i])))
                    {
                        sheet[row, column.Name] = column.Cells[i];
                    }
                }
            }

            if (sheet.Count > before)
            {
                sheet.Save();
            }

            return sheet.Count - before;
        }
    }

    /// <summary>Sets cells, later ones over earlier ones, and then removes rows.</summary>
    /// <param name="version">That of the sheet whose rows are meant.</param>
    /// <param name="cells">The new values.</param>
    /// <param name="remove">The rows to take out of the manifest. Their files stay.</param>
    /// <exception cref="InputException">
    /// A value is wrong, or the file has changed since. A problem's place is its file.
    /// </exception>
    public void Change(string version, IEnumerable<CellEdit> cells, IReadOnlyList<int> remove)
    {
        lock (_gate)
        {
            var (sheet, edits) = (Read(), cells.ToList());
            if (sheet.Version != version
                || edits.Select(edit => edit.Row).Concat(remove).Any(row => row < 0 || row >= sheet.Count))
            {
                throw new InputException("", "The manifest has changed since this page was loaded, so nothing was saved. "
                    + "Load the page again.");
            }

            var changed = edits.Select(edit => edit with { Value = edit.Value.Trim() }).GroupBy(edit => (edit.Row, edit.Column))
                .Select(same => same.Last()).Where(edit => edit.Value != sheet[edit.Row, edit.Column]).ToList();
            var problems = new List<Problem>();
            problems.AddLike(
                changed.SelectMany(edit => FaultsOf(edit).Select(fault => new Problem(sheet[edit.Row, Column.File], fault))));
            if (problems.Count > 0)
            {
                throw new InputException(problems);
            }

            changed.ForEach(edit => sheet[edit.Row, edit.Column] = edit.Value);
            sheet.Remove(remove);
            if (changed.Count + remove.Count > 0)
            {
                sheet.Save();
            }
        }
    }

    /// <summary>What is wrong with a new value.</summary>
    public static IEnumerable<string> FaultsOf(CellEdit edit)
    {
        var (faults, problems, value) = (new FileProblems(""), new List<Problem>(), edit.Value.Trim());
        if (!Columns.Contains(edit.Column) || value.Any(char.IsControl))
        {
            faults.Add(0, $"The {edit.Column} cannot be set to that.");
        }
        else if (edit.Column == Column.Rate && value.Length > 0)
        {
            RateCell.Read(value, line: 0, faults);
        }
        else if (IsFormula(value))
        {
            faults.Add(0, $"A spreadsheet would take {Spelling.Quote(value)} for a formula. Start it with a letter or a digit.");
        }

        faults.CopyTo(problems);
        return problems.Select(problem => problem.Message);
    }

    private static bool IsFormula(string cell) => CsvWriter.IsFormula(cell) && NumberText.Parse(cell) is null;
}

internal sealed record CellEdit(int Row, string Column, string Value);
