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
    public static Section Of(FinishedExperiment experiment, ClassExamples examples, TemplateFit? templates)
    {
        var study = experiment.Submission.Study;
        List<Block> blocks = [.. examples.Notes.Select(Paragraph.Note)];
        if (examples.Channels.Count > 0)
        {
            List<ClassExample> all = [.. examples.Channels.SelectMany(channel => channel)];
            var columns = all.Count is 2 or 4 ? 2 : examples.Channels[0].Count % 3 == 0 || all.Count < 8 ? 3 : 4;
            blocks.Add(SignalFigure.Of(examples, study));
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
