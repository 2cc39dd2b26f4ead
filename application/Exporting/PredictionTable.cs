using Biosweep.Signals.Features;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Exporting;

/// <summary>A model's predictions as flat rows.</summary>
internal static class PredictionTable
{
    public static FlatTable<PredictedRow> Of(ModelCard card, IEnumerable<FilePrediction> files)
    {
        var table = new FlatTable<PredictedRow>(
            files.SelectMany(file => file.Rows.Select((_, row) => new PredictedRow(file, row))));
        table.Text("file", line => line.File.Path);
        if (card.Input.Rows.Kind is RowKind.Window or RowKind.Event)
        {
            table.Number("start_s", line => line.Origin.Seconds);
        }
        else if (card.Input.Rows.Kind == RowKind.Beat)
        {
            table.Number("time_s", line => line.Origin.Seconds);
            table.Number("sample", line => line.Origin.Sample);
            table.Text("symbol", line => line.Origin.Symbol);
        }

        table.Text("predicted", line => card.Classes[line.File.ClassOf(line.Row)]);
        foreach (var (label, name) in card.Classes.Index())
        {
            table.Number($"score_{name}", line => line.File.Values[line.Row, label]);
        }

        return table;
    }

    /// <summary>The same with successive windows of one class merged.</summary>
    /// <exception cref="InputException">The model's rows are not windows.</exception>
    public static FlatTable<ClassStretch> OfStretches(ModelCard card, IEnumerable<FilePrediction> files)
    {
        var signal = card.Input.Signal.Window is not null ? card.Input.Signal : throw new InputException(
            "--stretches", $"This merges windows, and the model classifies each {card.Input.Rows.Noun}.");
        var table = new FlatTable<ClassStretch>(files.SelectMany(file => ClassStretch.Of(file, signal)));
        table.Text("file", stretch => stretch.Path);
        table.Number("start_s", stretch => stretch.Start);
        table.Number("end_s", stretch => stretch.End);
        table.Text("predicted", stretch => card.Classes[stretch.Class]);
        table.Number("windows", stretch => stretch.Windows);
        return table;
    }

    /// <summary>One class for each file, with the share of its rows that were given each.</summary>
    /// <exception cref="InputException">The classes are kinds of beat.</exception>
    public static FlatTable<FileCounts> OfVerdicts(ModelCard card, IEnumerable<FilePrediction> files)
    {
        var table = card.BeatSymbols() is null ? new FlatTable<FileCounts>(Counted(files)) : throw new InputException(
            "--verdict", "The model's classes are kinds of beat, and the commonest is no verdict on a recording. Use --summary.");
        table.Text("file", line => line.File.Path);
        table.Text("predicted", line => card.Classes[line.File.Verdict()]);
        table.Number("rows", line => line.File.Rows.Count);
        foreach (var (label, name) in card.Classes.Index())
        {
            table.Number($"share_{name}", line => line.Share(label));
        }

        return table;
    }

    /// <summary>How much of each file was given each class: in rows and, where those are windows, in time.</summary>
    public static FlatTable<(FileCounts Counts, int Class)> OfSummaries(ModelCard card, IEnumerable<FilePrediction> files)
    {
        var table = new FlatTable<(FileCounts Counts, int Class)>(
            Counted(files).SelectMany(counts => card.Classes.Select((_, label) => (counts, label))));
        table.Text("file", line => line.Counts.File.Path);
        table.Text("class", line => card.Classes[line.Class]);
        table.Number("rows", line => line.Counts.Rows[line.Class]);
        table.Number("share", line => line.Counts.Share(line.Class));
        if (card.Input.Rows.Kind == RowKind.Window)
        {
            table.Number("seconds", line => Math.Round(Own(line).Sum(stretch => stretch.End - stretch.Start), 6));
            table.Number("stretches", line => Own(line).Count());
        }

        return table;

        IEnumerable<ClassStretch> Own((FileCounts Counts, int Class) line) =>
            ClassStretch.Of(line.Counts.File, card.Input.Signal).Where(stretch => stretch.Class == line.Class);
    }

    private static IEnumerable<FileCounts> Counted(IEnumerable<FilePrediction> files) =>
        files.Where(file => file.Refusal is null).Select(file => new FileCounts(file, file.CountByClass()));
}

internal sealed record PredictedRow(FilePrediction File, int Row)
{
    public RowOrigin Origin => File.Rows[Row];
}

/// <summary>A file with its number of rows in each class.</summary>
internal sealed record FileCounts(FilePrediction File, int[] Rows)
{
    public double Share(int label) => (double)Rows[label] / File.Rows.Count;
}
