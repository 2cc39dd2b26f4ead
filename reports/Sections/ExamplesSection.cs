using Biosweep.Reports.Evidence;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Emg;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Sections;

/// <summary>An example of each class, and what the study's feature sets and templates see in it.</summary>
internal static class ExamplesSection
{
    private const string NoEvents = "The events are not drawn: the recording to show them on is gone from the store or cannot "
        + "be read. No result depends on this.";

    public static Section Of(FinishedExperiment experiment, ClassExamples examples, EventExample? events, TemplateFit? templates)
    {
        var study = experiment.Submission.Study;
        var byKeeping = experiment.Plan.Recordings.Select(used => experiment.Submission.Recordings[used.Index])
            .ToLookup(recording => recording.IsKept, recording => recording.Site);
        List<Block> blocks = byKeeping[true].Distinct().ToList() is [_, ..] keeping
            ? [Paragraph.Note($"The signals of {Wording.Few(keeping, most: 20)} stay at the site, so none of them is drawn. "
                + "Their rows count in every result.")]
            : [];
        if (study.Events is not null && byKeeping[false].Any())
        {
            blocks.Add(events is null ? Paragraph.Note(NoEvents) : EventsFigure.Of(events, study));
        }

        blocks.AddRange(examples.Notes.Select(Paragraph.Note));
        if (examples.Channels.Count > 0)
        {
            List<ClassExample> all = [.. examples.Channels.SelectMany(channel => channel)];
            var columns = all.Count is 2 or 4 ? 2 : examples.Channels[0].Count % 3 == 0 || all.Count < 8 ? 3 : 4;
            blocks.AddRange(study.DescribesStrips
                ? [StripFigures.Strips(examples, study), StripFigures.Poincare(examples.Channels[0])]
                : [ClassExamples.Stacks(study) ? SignalFigure.Stacked(examples, study) : SignalFigure.Of(examples, study)]);
            blocks.AddRange(study.Sets.Select(set => FeatureSets.Find(set)?.Source).Distinct().SelectMany(set => set switch
            {
                SodpSet => [DifferenceFigure.Of(all, columns)],
                EntropySet => [EntropyFigures.ByScale(examples), EntropyFigures.ByTime(all, columns)],
                GeometrySet => [HistogramFigures.Amplitudes(all, columns), HistogramFigures.Durations(all, columns)],
                _ => Array.Empty<Figure>(),
            }));
        }

        blocks.AddRange(templates is null ? [] : TemplateFigures.Of(experiment, templates));
        return new("examples", "Examples", blocks);
    }
}
