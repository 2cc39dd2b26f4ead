using Biosweep.Application.Annotating;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Studies;

namespace Biosweep.Application.Exporting;

/// <summary>A model's predictions as WFDB annotations: a beat for each beat, and rhythm notes for any other rows.</summary>
internal static class PredictionAnnotations
{
    public const string Extension = "cls";

    private const string UnclassifiedBeat = "Q";
    private const string UnclassifiedRhythm = "unclassified";

    /// <summary>Writes those of each file that has rows, and gives what went wrong.</summary>
    public static List<Problem> Write(
        AnnotationFolder folder, ModelCard card, IEnumerable<FilePrediction> files, IProgress<ProgressUpdate> progress)
    {
        var (written, problems) = (new List<string>(), new List<Problem>());
        foreach (var file in files.Where(file => file.Refusal is null))
        {
            try
            {
                written.Add(folder.Write(file.Path, file.Writer!.Encode(MarksOf(card, file))));
            }
            catch (InputException refused)
            {
                problems.Add(new(file.Path, refused.Message));
            }
        }

        if (written.Count > 0)
        {
            progress.Note($"Wrote {Wording.Few(written.Distinct())}.");
        }

        return problems;
    }

    private static IEnumerable<WfdbMark> MarksOf(ModelCard card, FilePrediction file) => card.Input.Rows.Kind switch
    {
        RowKind.Beat => Beats(card, file),
        RowKind.Window => Rhythms(card, file),
        _ => file.Rows.Select((origin, row) => WfdbMark.Rhythm(origin.Seconds, card.Classes[file.ClassOf(row)])),
    };

    // A class whose name is not its symbol has the name as a note.
    private static IEnumerable<WfdbMark> Beats(ModelCard card, FilePrediction file)
    {
        var symbols = card.BeatSymbols();
        var marks = card.Classes.Select((name, label) =>
            symbols?[label] is { } symbol && WfdbAnnotationWriter.IsBeatSymbol(symbol)
                ? new WfdbMark(0, symbol, symbol == name ? null : name)
                : new WfdbMark(0, UnclassifiedBeat, name)).ToList();
        return file.Rows.Select((origin, row) => marks[file.ClassOf(row)] with { Seconds = origin.Seconds });
    }

    // A note holds until the next, so one has to end the rhythm where there is room for a window that was not classified.
    private static IEnumerable<WfdbMark> Rhythms(ModelCard card, FilePrediction file)
    {
        var (signal, stretches) = (card.Input.Signal, ClassStretch.Of(file, card.Input.Signal));
        foreach (var (stretch, next) in stretches.Zip(stretches.Skip(1).Select(one => one.Start).Append(file.Seconds)))
        {
            yield return WfdbMark.Rhythm(stretch.Start, card.Classes[stretch.Class]);
            if (next - stretch.End >= (signal.Step ?? signal.Window))
            {
                yield return WfdbMark.Rhythm(stretch.End, UnclassifiedRhythm);
            }
        }
    }
}
