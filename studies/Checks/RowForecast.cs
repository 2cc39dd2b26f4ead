using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Rows;

namespace Biosweep.Studies.Checks;

/// <summary>
/// The rows that a study can have at the most, told from its manifests alone. What cannot work with these cannot work with the
/// real ones, so it is refused before any work.
/// </summary>
internal sealed class RowForecast
{
    private const double MostBeatsASecond = 5;

    // More rows than this from one label of a recording change no verdict, and a site's word for its counts is not yet verified.
    private const int MostRows = 200_000;

    private readonly Study _study;
    private readonly RowDefinition _rows;
    private readonly (string Name, IntervalFeatureSet? Source)[] _sets;
    private readonly List<RowGroup> _groups = [];
    private readonly ListedRecording? _longest;

    /// <summary>
    /// Each row's recording is an index into <paramref name="listed"/>, all of which have labels in the classes.
    /// </summary>
    public RowForecast(Study study, List<ListedRecording> listed)
    {
        (_study, _rows) = (study, study.Rows);
        _sets = [.. study.Sets.Select(name => (name, FeatureSets.Find(name)!.Source as IntervalFeatureSet))];
        var needed = study.Split.Within is { } within ? within.Train + within.Test : 0;
        var seen = new HashSet<string>();
        _longest = listed.MaxBy(one => one.Entry.Content?.Bytes);
        foreach (var (index, one) in listed.Index())
        {
            var groups = one.Used is [{ Rate: not null } channel, ..] ? GroupsOf(index, one, channel).ToList() : [];
            var counts = study.KnownClasses.Select((_, label) =>
                groups.Where(group => group.Class == label).Sum(group => group.Rows));
            var reason = one.Entry.Fault ?? one.ChannelFault
                ?? (one.Events is [] ? "It has no events."
                    : groups.TrueForAll(group => group.Rows == 0) ? Shortness(one)
                    : needed > 0 && counts.Min() < needed
                    ? $"It has fewer than the {needed} rows of each class that the split needs."
                    : IsRepeat(one, seen) ? "It is a duplicate: it holds the same samples as an earlier recording."
                    : null);
            if (reason is not null)
            {
                Excluded.Add(new(one.Site, one.Entry.File, reason));
            }
            else
            {
                Samples += one.Used!.Sum(used => Math.Min(used.Samples, study.Signal.Duration * used.Rate ?? double.MaxValue));
                _groups.AddRange(
                    needed == 0 ? groups : study.KnownClasses.Select((_, label) => new RowGroup(index, label, needed)));
            }
        }
    }

    /// <summary>The recordings that are sure to give no row.</summary>
    public List<Exclusion> Excluded { get; } = [];

    /// <summary>The rows that are more than a guess: not those of beats that are yet to be found.</summary>
    public double CertainRows => _groups.Where(group => !group.IsGuess).Sum(group => group.Rows);

    public bool HasGuesses => _groups.Exists(group => group.IsGuess);

    /// <summary>The used samples of the recordings that give rows.</summary>
    public double Samples { get; }

    /// <summary>The memory that the features of the longest recording take.</summary>
    public long WorkingBytes() =>
        _longest?.Entry.Content is { } content && RowRecipe.For(_study, _longest.Pin(_study)) is { } recipe
            ? WorkingMemory.Of(content.Channels, isAnnotated: content.Beats.Count > 0, recipe)
            : 0;

    public SweepRows Rows()
    {
        var rows = new SweepRows.Builder(_groups.Sum(group => (int)Math.Min(group.Rows, MostRows)));
        foreach (var group in _groups)
        {
            for (var count = (int)Math.Min(group.Rows, MostRows); count > 0; count--)
            {
                rows.Add(new(group.Recording, group.Class, group.Origin));
            }
        }

        return rows.Build();
    }

    // Flat recordings are alike without being copies, and a manifest's events of one file may be several entries.
    private bool IsRepeat(ListedRecording one, HashSet<string> seen) =>
        _study.Events?.From != EventSource.Manifest && one.Used![0].Runs is null
        && !seen.Add($"{one.Entry.Content!.Hash} {string.Join('\n', one.Channels)}");

    private IEnumerable<RowGroup> GroupsOf(int index, ListedRecording one, ChannelOutline channel)
    {
        var (signal, rate, beats) = (_study.Signal, channel.Rate!.Value, one.Entry.Content!.Beats);
        var (start, length) = (signal.Start, Math.Min(channel.Samples / rate - signal.Start, signal.Duration ?? double.MaxValue));
        var most = _study.BeatsPerClass ?? double.MaxValue;
        return _rows switch
        {
            // Events count time with its pauses, which a length in samples leaves out.
            { Labels: LabelSource.Events } when one.Events is { } events =>
                from item in LabelledEvents.Of(events)
                where _study.ClassOf(item.Label) >= 0
                let trim = _study.Events!.Trim
                let seconds = Math.Min(item.End - trim, start + (signal.Duration ?? double.MaxValue))
                    - Math.Max(item.Start + trim, start)
                select new RowGroup(index, _study.ClassOf(item.Label), Count(Math.Min(seconds, length), rate))
                {
                    Origin = new(0, 0, item.Label) { Occurrence = item.Occurrence },
                },
            { Labels: LabelSource.Events } => [new(index, 0, Count(length, rate)) { IsGuess = true }],
            { Labels: LabelSource.BeatSymbols } => _study.KnownClasses.Select((_, label) => new RowGroup(
                index, label,
                Math.Min(most, beats.Where(own => _study.ClassOf(own.Symbol) == label).Sum(own => (double)own.Count)))
            {
                // As late as they can lie, so that `adapt` leaves them to be tested if it can leave any.
                Origin = new(start + length, 0, null),
                IsGuess = length < channel.Samples / rate,
            }),
            { Kind: RowKind.Beat } =>
            [
                new(index, _study.ClassOf(one.Entry.Label!), Math.Min(
                    most,
                    beats.Count > 0 ? beats.Sum(own => (double)own.Count) : Math.Ceiling(Math.Max(length, 0) * MostBeatsASecond)))
                {
                    IsGuess = beats.Count == 0 || length < channel.Samples / rate,
                },
            ],
            _ => [new(index, _study.ClassOf(one.Entry.Label!), Count(length, rate))],
        };
    }

    /// <summary>The rows in so many seconds, with a sample to spare for rounding.</summary>
    private double Count(double seconds, double rate)
    {
        var signal = _study.Signal;
        rate = signal.Resample ?? rate;
        var samples = Math.Ceiling(Math.Round(seconds * rate, 4));
        return signal.Window is { } window
            ? Math.Max(0,
                Math.Floor((samples - Math.Round(window * rate)) / Math.Max(1, Math.Round((signal.Step ?? window) * rate))) + 1)
            : samples > 0 && Demanding(rate).Samples <= samples ? 1 : 0;
    }

    private (string Set, int Samples) Demanding(double rate) =>
        _sets.Select(set => (set.Name, set.Source?.FewestSamples(rate) ?? 0)).Append(("", 0)).MaxBy(set => set.Item2);

    private string Shortness(ListedRecording one) => _rows switch
    {
        { Labels: LabelSource.BeatSymbols } => "None of its annotated beats has a symbol of the study's classes.",
        { Labels: LabelSource.Events } =>
            "None of its events is of the study's classes and, once trimmed, long enough for a row.",
        { Kind: RowKind.Recording } when one.Used is [{ Rate: { } rate }, ..]
            && Demanding(_study.Signal.Resample ?? rate) is var set =>
            $"It is too short in the part asked for: {set.Set} needs {set.Samples} samples.",
        _ => $"It is too short in the part asked for to give a {_rows.Noun}.",
    };

    /// <summary>Rows of one class in one recording or event.</summary>
    private sealed record RowGroup(int Recording, int Class, double Rows)
    {
        public RowOrigin Origin { get; init; }

        public bool IsGuess { get; init; }
    }
}
