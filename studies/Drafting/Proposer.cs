using Biosweep.Learning.Evaluation;
using Biosweep.Signals.Features.Events;
using Biosweep.Studies.Checks;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Drafting;

/// <summary>Fits a first study to the data: the first that suits it and passes the checks of <c>run</c>.</summary>
internal sealed class Proposer(Survey survey)
{
    private const string ClassesWanted =
        "They come from the manifest's column 'label', a channel of labels, markers or annotations.";

    public Proposal Propose()
    {
        var found = LabelSearch.Run(survey);
        var starts = found.ConvertAll(labels => Start(labels) with { OtherLabels = [.. found.Except([labels])] });

        // The manifest's labels are the user's own word, so a study of anything else would not be what they asked for.
        var proposal = starts.Take(found is [{ Source: LabelSource.Manifest }, ..] ? 1 : starts.Count)
            .Select(Complete).FirstOrDefault(one => one is not null) ?? Unworkable(starts.FirstOrDefault());
        var unrated = survey.Outlines.Count(channels => channels.All(channel => channel.Rate is null));
        if (unrated > 0)
        {
            // Every other doubt may follow from this one.
            var doubt = $"{unrated} of the recordings state no rate. Give it in the manifest's column '{Column.Rate}', "
                + "and draft the study again.";
            return proposal with { Doubts = [doubt] };
        }

        var rows = survey.Recordings.ConvertAll(one => (one.Site, one.Entry));
        var unused = proposal.Labels?.Events is null ? EventResolver.Warning(rows) : [];
        var missing = proposal.Labels is { Source: LabelSource.Manifest } or { Events.From: EventSource.Manifest }
            ? MissingLabels.Warnings(proposal.Classes, areChosen: false, survey.Recordings)
            : [];
        return proposal with { Doubts = [.. proposal.Doubts, .. unused.Concat(missing).Select(notice => notice.Message)] };
    }

    /// <summary>The proposal with this split, and with only the classes that the split can test.</summary>
    private static Proposal With(Proposal start, SplitRule rule)
    {
        var parts = start.Labels!.Lasting(start.Method.Shortest).Parts.ToLookup(part => part.Label);
        var brief = start.Classes.Where(one => !one.Labels.Any(parts.Contains)).ToList();
        var lone = start.Classes.Except(brief)
            .Where(one => !SplitSearch.CanTest(rule, one.Labels.SelectMany(label => parts[label])))
            .ToList();
        var scarce = rule.Within is not null ? "they have too few beats"
            : $"one {(rule.Per is null ? Column.Subject : rule.By)} cannot be both trained and tested on";
        return start with
        {
            Split = rule,
            Classes = [.. start.Classes.Except(brief).Except(lone)],
            Doubts = [.. LeftOut(brief, "they never last long enough for a window"), .. LeftOut(lone, scarce)],
        };

        static string[] LeftOut(List<StudyClass> classes, string why) => classes.Count == 0 ? []
            : [$"Left out of 'classes', since {why}: {Wording.Few(classes.Select(one => one.Name), most: 20)}."];
    }

    private Proposal Start(Labelling labels)
    {
        var channels = ChannelSelection.Of(survey, labels.Events?.Channel);
        var method = Method.For(labels, channels);
        return new()
        {
            Channels = channels,
            Labels = labels,
            Classes = labels.Classes,
            Method = method,
            Sweep = method.Sweeps[0],
        };
    }

    private Proposal? Complete(Proposal start)
    {
        var labels = start.Labels!.Lasting(start.Method.Shortest);
        if (labels.Parts.Count == 0)
        {
            return null;
        }

        var across = SplitSearch.AcrossSubjects(labels).Select(rule => With(start, rule)).ToList();
        var rules = labels.Source == LabelSource.BeatSymbols ? SplitSearch.WithinRecording(labels)
            : SplitSearch.WithinSubjects(labels);
        var within = rules.Select(rule => FirstSound([With(start, rule)])).OfType<Proposal>();
        if (!start.Method.PerSubject)
        {
            return FirstSound(across) ?? within.FirstOrDefault();
        }

        var newSubjects = FirstSound([.. across.Select(one => one with { Normalise = true }), .. across]);
        return within.FirstOrDefault() is { } own ? own with { NewSubjects = newSubjects } : newSubjects;
    }

    /// <summary>Nested selection gives way last, since without it the headline is optimistic.</summary>
    private Proposal? FirstSound(List<Proposal> proposals) => (
        from nested in (bool[])[true, false]
        from proposal in proposals
        where proposal.Classes.Count is >= 2 and <= StudyLimits.Classes
        from sweep in proposal.Method.Sweeps
        where nested || !sweep.IsSingle
        select proposal with { Nested = nested, Sweep = sweep }).FirstOrDefault(proposal => Faults(proposal).Count == 0);

    /// <summary>A study for the user to mend, with what stands in its way.</summary>
    private Proposal Unworkable(Proposal? start)
    {
        if (start is not { Classes.Count: <= StudyLimits.Classes })
        {
            var channels = start?.Channels ?? ChannelSelection.Of(survey, null);
            var method = start?.Method ?? (channels.Kind == SignalKind.Ecg ? EcgMethods.WholeStrips : Method.General);
            var count = start is null ? "fewer" : $"{start.Classes.Count}";
            return (start ?? new()) with
            {
                Channels = channels,
                Classes = [],
                Method = method,
                Sweep = method.Sweeps[0],
                Doubts = [$"A study tells 2 to {StudyLimits.Classes} classes apart, and the data has {count}. {ClassesWanted}"],
            };
        }

        var loosest = With(start with { Nested = false }, SplitRule.Default with { Folds = 2 });
        return start with
        {
            Doubts = loosest.Classes.Count < 2 && start.Labels!.Lasting(start.Method.Shortest).Classes.Count >= 2
                ? ["No split keeps people apart: each class needs at least two subjects."]
                : [.. Faults(loosest.Classes.Count < 2 ? start : loosest).Take(3)],
        };
    }

    /// <summary>What <c>run</c> would say against the study as it is written.</summary>
    private List<string> Faults(Proposal proposal)
    {
        List<Problem> problems = [];
        var file = StudyReader.Read("study.yaml", problems, StudyDraft.Text("study", "dataset", "data", proposal));
        try
        {
            if (file is { Study.Data: [var source] } && problems.Count == 0)
            {
                var listed = survey.Recordings.ConvertAll(one => one with { Source = source, Channels = source.Channels });
                new SubmissionCheck(file, problems, []).Run(file.Study, listed, isComplete: true);
            }

            return problems.ConvertAll(problem => problem.Message);
        }
        catch (InputException)
        {
            return problems.ConvertAll(problem => problem.Message);
        }
        catch (StudyFailedException failure)
        {
            return [.. failure.Problems.Take(2).Select(problem => problem.ToString())];
        }
    }
}
