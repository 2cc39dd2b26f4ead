using System.Text;
using Biosweep.Application.Uploading;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;
using Biosweep.Storage;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Contributing;

/// <summary>A manifest's cells as they were typed, for editing. Unlike a <see cref="Manifest"/>, it may be unfinished.</summary>
internal sealed class ManifestSheet
{
    private readonly string _path;
    private readonly List<string> _headers = [Column.File, Column.Subject];
    private readonly List<string> _names = [Column.File, Column.Subject];
    private readonly List<List<string>> _rows = [];

    /// <summary>Whether the file has titles or comments, which saving would lose.</summary>
    private readonly bool _hasMore;

    /// <summary>Reads the file. One that does not exist has no rows.</summary>
    /// <exception cref="InputException">It is no manifest.</exception>
    public ManifestSheet(string path)
    {
        _path = path;
        if (!File.Exists(path))
        {
            return;
        }

        Version = Keys.Hash(File.ReadAllBytes(path));
        var (table, header) = Read(path);
        (_headers, _names) = ([.. header.Row.Cells], [.. header.Names]);
        _rows =
            [.. table.Where(row => row.Line > header.Row.Line && !ManifestReader.IsComment(row) && !ManifestHeader.IsHeader(row))
            .Select(row => row.Cells.ToList())];
        _hasMore = table.Count > _rows.Count + 1;
    }

    /// <summary>Changes whenever the file does.</summary>
    public string Version { get; } = "none";

    public int Count => _rows.Count;

    /// <summary>Setting a cell of a column that is not there adds the column.</summary>
    public string this[int row, string column]
    {
        get => _rows[row].ElementAtOrDefault(_names.IndexOf(column)) ?? "";
        set
        {
            if (value == this[row, column])
            {
                return;
            }

            AddColumn(column);
            _rows[row].AddRange(Enumerable.Repeat("", Math.Max(0, _names.Count - _rows[row].Count)));
            _rows[row][_names.IndexOf(column)] = value;
        }
    }

    /// <summary>Gives the new row's index.</summary>
    public int Add(string file)
    {
        _rows.Add([]);
        this[Count - 1, Column.File] = ManifestWriter.FileCell(file);
        return Count - 1;
    }

    public void Remove(IEnumerable<int> rows) => rows.Distinct().OrderDescending().ToList().ForEach(_rows.RemoveAt);

    /// <summary>The row as far as it says what to read, or null if its path cannot be one.</summary>
    public ManifestRow? Locate(int row)
    {
        var faults = new FileProblems(_path);
        var paths = new ManifestPaths(_path, faults);
        var rate = this[row, Column.Rate] is { Length: > 0 } typed ? RateCell.Read(typed, line: 0, faults) : null;
        var annotations = this[row, Column.Annotations] is { Length: > 0 } source ? paths.LocateAnnotations(source, line: 0)
            : null;
        return paths.Locate(this[row, Column.File], line: 0) is var (name, path)
            ? new FileSource(path, rate, annotations).Row(name)
            : null;
    }

    /// <summary>Writes it as CSV. If the file held more than the table, a copy of it stays beside it.</summary>
    /// <exception cref="InputException">The file is a workbook or the like, or cannot be written.</exception>
    public void Save()
    {
        if (!_path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                Path.GetFileName(_path), "Only a manifest in CSV can be saved here. Edit this one in its own program.");
        }

        using var text = new StringWriter();
        var csv = new CsvWriter(text);
        foreach (var row in _rows.Prepend(_headers))
        {
            row.Concat(Enumerable.Repeat("", Math.Max(0, _headers.Count - row.Count))).ToList().ForEach(csv.Verbatim);
            csv.EndRow();
        }

        if (_hasMore)
        {
            File.Copy(_path, $"{_path}.{Version[..8]}.bak", overwrite: true);
        }

        OutputFile.Write(_path, "manifest", Encoding.UTF8.GetBytes(ManifestWriter.Marked(text.ToString())));
    }

    private static (IReadOnlyList<TextRow> Table, ManifestHeader Header) Read(string path)
    {
        var (faults, problems) = (new FileProblems(path), new List<Problem>());
        try
        {
            var table = TextTable.Read(path);
            var header = ManifestHeader.Find(table, faults);

            // Tables that were pasted one below another may differ in the order of their columns.
            foreach (var other in table.Where(row =>
                ManifestHeader.IsHeader(row) && header?.Row.Cells.SequenceEqual(row.Cells) == false))
            {
                faults.Add(other.Line, "This header differs from the first. Put all rows under one header.");
            }

            faults.CopyTo(problems);
            return problems.Count == 0 ? (table, header!) : throw new InputException(problems);
        }
        catch (RecordingFormatException fault) when (!MachineFault.IsBehind(fault))
        {
            throw new InputException(faults.PlaceOf(0), fault.Reason);
        }
    }

    private void AddColumn(string column)
    {
        if (!_names.Contains(column))
        {
            // Past any cells that have no header, which keep their places.
            var width = _rows.Select(row => row.Count).Append(_names.Count).Max();
            string[] added = [.. Enumerable.Repeat("", width - _names.Count), column];
            _names.AddRange(added);
            _headers.AddRange(added);
        }
    }
}
