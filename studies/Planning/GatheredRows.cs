using Biosweep.Learning;
using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Studies.Planning;

/// <summary>The recordings' rows in order, leaving out the unusable and the duplicate.</summary>
internal sealed class GatheredRows(Submission submission)
{
    private readonly Dictionary<string, PinnedRecording> _firstWith = [];
    private readonly List<RecordingRows> _features = [];

    public List<UsedRecording> Recordings { get; } = [];

    public List<Exclusion> Excluded { get; } = [.. submission.Excluded];

    public int Dropped { get; private set; }

    private Study Study => submission.Study;

    public void Drop() => Dropped++;

    /// <summary>Takes the submission's recording of this index. They must come in order.</summary>
    public void Add(int index, string key, RecordingRows features)
    {
        var recording = submission.Recordings[index];
        if (features.Fault is null && !_firstWith.TryAdd(features.Facts.Fingerprint, recording))
        {
            var first = _firstWith[features.Facts.Fingerprint];
            var name = first.Site == recording.Site ? first.File : $"{first.File} of {first.Site}";
            Excluded.Add(new(
                recording.Site, recording.File, $"It is a duplicate: it holds the same samples as {name}.", Duplicate: true));
        }
        else if ((features.Fault ?? Shortfall(recording, features)) is { } reason)
        {
            Excluded.Add(new(recording.Site, recording.File, reason));
        }
        else
        {
            Dropped += features.Dropped;
            Recordings.Add(new(index, key, features.Facts));
            _features.Add(features);
        }
    }

    public SweepRow[] Rows()
    {
        var rows = new SweepRow[_features.Sum(features => features.Origins.Length)];
        for (int used = 0, at = 0; used < _features.Count; used++)
        {
            var (index, features) = (Recordings[used].Index, _features[used]);
            int? own = submission.Recordings[index].Label is { } label ? Study.ClassOf(label) : null;
            for (var i = 0; i < features.Origins.Length; i++)
            {
                rows[at++] = new(index, own ?? features.Classes[i], features.Origins[i]);
            }
        }

        return rows;
    }

    /// <summary>The values of the study's set of this index, recording by recording.</summary>
    public IReadOnlyList<Matrix> Blocks(int set) => [.. _features.Select(features => features.Blocks[set])];

    public IReadOnlyList<string> Columns(string set)
    {
        var names = FeatureSets.Find(set)!.Names(Study.Beats);
        var channels = submission.Recordings[Recordings[0].Index].Channels;
        return channels.Count == 1
            ? names
            : [.. channels.SelectMany(channel => names.Select(name => $"{channel.Name ?? $"channel{channel}"}/{name}"))];
    }

    private string? Shortfall(PinnedRecording recording, RecordingRows features)
    {
        if (features.Origins.Length == 0)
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
}
