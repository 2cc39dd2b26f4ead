using Biosweep.Reports.Page;
using Biosweep.Studies;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Sections;

/// <summary>The items of the TRIPOD+AI statement that the report answers, and those that it leaves to the authors.</summary>
internal static class ChecklistSection
{
    public static Section Of(ExperimentResults results)
    {
        var items = Items(results.Experiment.Submission.Study, results.Tasks[0].Headline is not null);
        return new(
            "checklist",
            "TRIPOD+AI",
            [
                new Paragraph(
                    "Journals ask papers on prediction models to follow TRIPOD+AI (Collins and others, BMJ 2024). The numbers "
                    + "below are the statement's, but the words are ours: use them to fill in its own checklist."),
                TableOf("checklist-answered", "What this report answers, and where.", "In this report", item => item.Here),
                TableOf("checklist-open", "What is left to the authors.", "Still to be written", item => item.Left),
            ]);

        Table TableOf(string name, string caption, string heading, Func<Item, string?> text) => new(
            name,
            caption,
            [TableColumn.Words("Item"), TableColumn.Words("Topic"), TableColumn.Words(heading)],
            [.. from item in items where text(item) is not null select new Cell[] { $"{item.Number}", item.Topic, text(item)! }]);
    }

    private static Item[] Items(Study study, bool hasResult) =>
    [
        new(1, "Title", Left: "That a model was developed or tested, for whom, and what it tells."),
        new(2, "Abstract", Left: "A summary; the statement has a shorter list for it."),
        new(3, "Background",
            Left: "The clinical need, earlier models, who would use this one, and any known inequality in care."),
        new(4, "Objectives", Left: "Whether the study builds a model, tests one, or both."),
        new(5, "Data", "Methods: each source, with its version and hash.",
            "How and when they were collected, and whom they stand for."),
        new(6, "Participants", "Methods: the sites, and the conditions that chose recordings.",
            "The setting, who could take part, and any treatment."),
        new(7, "Preparing the data", study.ReadsSignals
            ? "Methods: cropping, filters and rows. Result: the checks of quality and for duplicates."
            : null, (study.OwnSets.Count > 0 ? "How your own features and columns were prepared and checked. " : "")
            + "Whether preparation and quality were alike across sociodemographic groups."),
        new(8, "Outcome", "Methods: the classes and their labels.",
            "Who gave the labels, by what standard, and what they could see."),
        new(9, "Predictors", "Methods and Features: the feature sets, and any screening.",
            study.OwnSets.Count > 0 ? "Why these were chosen, and how your own are defined and measured."
                : "Why these were chosen, and the device and placement."),
        new(10, "Sample size", "Participants: the numbers of subjects and rows.", "Why that many are enough."),
        new(11, "Missing data", "Participants and Methods: what was left out or filled in, and why."),
        new(12, "Analysis", "Methods: the splits, the models and their settings, the choice among them, and the measures.",
            "Why these models and measures."),
        new(13, "Class imbalance", "Methods: each class's size, and each model's weights. Result: the largest class's baseline.",
            "Why the classes were weighted, or were not."),
        study.Groups is null ? new(14, "Fairness", Left: "How it was looked into. `groups` gives results by subgroup.")
            : new(14, "Fairness", $"Subgroups: results by {Prose.List(study.Groups)}.", "Why these groups, and what follows."),
        new(15, "Model output",
            $"A class, from {(study.Calibrate ? "calibrated probabilities" : "scores that are not probabilities")}"
                + (study.Threshold is null ? "." : " and a threshold that was set on training rows."),
            study.Threshold is null ? null : "Why that threshold suits the use."),
        new(16, "Training against test data", "Methods: how they were divided.",
            "Any difference in setting, eligibility or labelling."),
        new(17, "Ethics", Left: "Who approved the study, and how consent was given."),
        new(18, "Open science", "Methods: the software's version, the seed and the whole study.",
            "Funding, interests, the protocol and its registration, and how to get the data."),
        new(19, "Patients and the public", Left: "What part they had in the study, if any."),
        new(20, "Who was studied", "Participants: the flow, and the table by class and site.",
            "Dates, any other characteristics, and how training and test subjects compare."),
        new(21, "Numbers in each analysis", "Participants and Result: the subjects and rows used and tested."),
        new(22, "The model itself", Left: study.OwnSets.Count > 0
            ? "Enough for others to use it. `biosweep export` writes only models that need nothing but a signal."
            : "Enough for others to use it. `biosweep export` writes it as a file."),
        new(23, "Performance", hasResult ? "Result, Classes and Sites: each measure with its interval." : null,
            !hasResult ? "There is no result." : study.Calibrate ? null : "Calibration, which `calibrate: true` measures."),
        new(24, "Updating", Left: "The results of any updating of an earlier model."),
        new(25, "Interpretation", Left: "What the results mean beside the objectives and earlier work, and for fairness."),
        new(26, "Limitations", "Result: the warnings and labels.", "Every other limit, and how it bears on the results."),
        new(27, "Usability", Left: "What to do with a poor recording, what a user must know, and what to study next."),
    ];

    /// <summary>An item of the statement: where the report answers it, what is left to say, or both.</summary>
    private sealed record Item(int Number, string Topic, string? Here = null, string? Left = null);
}
