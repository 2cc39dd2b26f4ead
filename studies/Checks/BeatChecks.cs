namespace Biosweep.Studies.Checks;

/// <summary>Finds the keys of a study of beats that cannot go together, once it is known where their labels come from.</summary>
internal static class BeatChecks
{
    /// <summary>A problem's place is a key of the study.</summary>
    public static IEnumerable<Problem> Problems(Study study)
    {
        var byLabel = study.Rows is { Kind: RowKind.Beat, Labels: LabelSource.Manifest };
        if (byLabel && study.Split.Within is not null)
        {
            yield return new("split", "'within' needs every class in each recording, and here all of a recording's beats have "
                + "its label. Name beat symbols under 'classes', or split by subject.");
        }

        if (byLabel && study.Adapt is not null)
        {
            yield return new("beats", "'adapt' would give away a test recording's class, since here all of its beats have its "
                + "label. Name beat symbols under 'classes', or remove 'adapt'.");
        }

        if (study is { Adapt: not null, PatientSpecific: true })
        {
            yield return new("beats", "'adapt' adds a new patient's first beats to a model of other people, and with 'within' or "
                + "'per' the model is that patient's already. Remove one of them.");
        }

        if (study.Adapt >= study.Signal.Duration)
        {
            yield return new("beats", "'adapt' is as long as 'duration' or longer, so no beat would be left to test.");
        }

        var sampling = study.BeatsPerClass is not null ? "per_class" : study.Split.Within is not null ? "within" : null;
        if (study.ScoresDetection && sampling is not null)
        {
            yield return new("beats", $"'from: detected' cannot go with '{sampling}', which keeps a number of beats of each "
                + "class: extra beats have no class, so their share of the result would be wrong. Remove one of them; "
                + "'duration' shortens the recordings, and 'adapt' trains on their starts.");
        }
    }
}
