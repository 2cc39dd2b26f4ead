using Biosweep.Learning.Evaluation;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Fingerprints;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Studies.Planning;

/// <summary>
/// The recordings' rows in order, leaving out the unusable and the duplicate. A recording that one variant of the signal cannot
/// use is left out of all, so that every trial is tested on the same recordings.
/// </summary>
internal sealed class GatheredRows(Submission submission, OwnValues own)
{
    private readonly Dictionary<string, PinnedRecording> _firstWith = [];
    private readonly List<Used> _used = [];
    private int _unlabelled;

    public List<Exclusion> Excluded { get; } = [.. submission.Excluded];

    public OwnValues Own => own;

    private Study Study => submission.Study;

    /// <summary>Counts a recording whose label is in no class.</summary>
    public void Drop() => _unlabelled++;

    /// <summary>
    /// Takes the submission's recording of this index, with each variant's key and rows. They must come in order.
    /// </summary>
    public void Add(int index, string[] keys, RecordingRows[] variants)
    {
        variants = Array.ConvertAll(variants, rows => own.Matched(index, rows));
        var (recording, first) = (submission.Recordings[index], variants[0]);
        var fault = variants.Select((rows, i) =>
            (rows.Fault ?? Shortfall(recording, rows)) is { } reason ? reason + Blame(i) : null)
            .FirstOrDefault(reason => reason is not null);
        if (first.Fault is null && !_firstWith.TryAdd(first.Facts.Fingerprint, recording)
            && _firstWith[first.Facts.Fingerprint] is var twin && !AreParts(twin, recording))
        {
            var name = twin.Site == recording.Site ? twin.File : $"{twin.File} of {twin.Site}";
            Excluded.Add(new(
                recording.Site, recording.File, $"It is a duplicate: it holds the same samples as {name}.", Duplicate: true));
        }
        else if (fault is not null)
        {
            Excluded.Add(new(recording.Site, recording.File, fault));
        }
        else
        {
            _used.Add(new(index, keys, variants));
        }
    }

    public int Dropped(int variant) => _unlabelled + _used.Sum(used => used.Variants[variant].Dropped);

    public List<UsedRecording> Recordings(int variant) =>
        _used.ConvertAll(used => new UsedRecording(used.Index, used.Keys[variant], used.Variants[variant].Facts));

    /// <summary>The used recordings that share a signal, by their indexes in the submission.</summary>
    public List<SharedSignal> Copies()
    {
        // The first of a file's parts stands for them all.
        var whole = _used.DistinctBy(used => used.Variants[0].Facts.Fingerprint).ToList();
        return CopySearch.Find(whole.ConvertAll(used => used.Variants[0].Fingerprint))
            .ConvertAll(pair => pair with { First = whole[pair.First].Index, Second = whole[pair.Second].Index });
    }

    public SweepRows Rows(int variant)
    {
        var rows = new SweepRows.Builder(_used.Sum(used => used.Variants[variant].Origins.Length));
        foreach (var (index, _, variants) in _used)
        {
            int? shared = submission.Recordings[index].Label is { } label ? Study.ClassOf(label) : null;
            var (origins, classes) = (variants[variant].Origins, variants[variant].Classes);
            for (var i = 0; i < origins.Length; i++)
            {
                rows.Add(new(index, shared ?? classes[i], origins[i]));
            }
        }

        return rows.Build();
    }

    public List<RecordingRows> Parts(int variant) => _used.ConvertAll(used => used.Variants[variant]);

    // A manifest's events of one file are several entries where they differ in a column that the study uses.
    private bool AreParts(PinnedRecording first, PinnedRecording second) => Study.Events?.From == EventSource.Manifest
        && (first.Site, first.File, first.Subject) == (second.Site, second.File, second.Subject);

    private string Blame(int variant) => Study.Sweep is { } sweep
        ? $" That is with {sweep.SettingsOf(sweep.Variants[variant]).ToJsonString()}, and every trial has the same recordings."
        : "";

    private string? Shortfall(PinnedRecording recording, RecordingRows features)
    {
        if (!features.Classes.AsSpan().ContainsAnyExcept(ConfusionMatrix.NoClass))
        {
            return "None of its beats has a symbol of the study's classes.";
        }

        var classes = Study.KnownClasses;
        var needed = Study.Split.Within is { } within ? within.Train + within.Test : 0;
        for (var index = 0; needed > 0 && index < classes.Count; index++)
        {
            var count = recording.Label is null ? features.Classes.AsSpan().Count(index)
                : Study.ClassOf(recording.Label) == index ? features.Classes.Length : 0;
            if (count < needed)
            {
                return Sentence.Of(
                    $"It has {count} rows of class {classes[index].Name}, and the split needs {needed}.");
            }
        }

        return null;
    }

    private sealed record Used(int Index, string[] Keys, RecordingRows[] Variants);
}
