using Biosweep.Signals;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;

namespace Biosweep.Studies.Drafting;

/// <summary>What is known of the data to which a first study is fitted.</summary>
/// <param name="Recordings">The readable ones; there is at least one.</param>
/// <param name="Sample">Some of them, with the traits of their first channels.</param>
internal sealed record Survey(List<ListedRecording> Recordings, IReadOnlyList<SampledRecording> Sample)
{
    private const int SampleSize = 12;

    private static readonly DataSource AnySource =
        new() { Where = new Dictionary<string, IReadOnlyList<string>>(), Channels = [] };

    public List<IReadOnlyList<ChannelOutline>> Outlines { get; } = Recordings.ConvertAll(one => one.Entry.Content!.Channels);

    /// <summary>The channels of the first recording that has as many as most have.</summary>
    public IReadOnlyList<ChannelOutline> UsualChannels =>
        Outlines.GroupBy(own => own.Count).MaxBy(alike => alike.Count())!.First();

    public static ListedRecording Listed(string site, DatasetEntry entry) => new(entry.File, Origin: 0, AnySource, site, entry);

    /// <summary>The indexes of the recordings to look into, spread over the list so as to meet every site and class.</summary>
    public static IEnumerable<int> SampleOf(int count) =>
        Enumerable.Range(0, SampleSize).Select(i => (int)((long)i * count / SampleSize)).Distinct();

    /// <summary>A channel as it stands in each recording that has it.</summary>
    public List<ChannelOutline> OutlinesOf(ChannelChoice channel) =>
        [.. Recordings.SelectMany(one => one.Pick([channel], out _) ?? [])];

    /// <summary>A channel's traits in each sampled recording that has it.</summary>
    public IEnumerable<ChannelTraits> Traits(ChannelChoice channel) =>
        from one in Sample
        from outline in one.Recording.Pick([channel], out _) ?? []
        from pair in one.Recording.Entry.Content!.Channels.Zip(one.Traits)
        where ReferenceEquals(pair.First, outline)
        select pair.Second;
}

/// <summary>A recording whose samples were looked at.</summary>
internal sealed record SampledRecording(ListedRecording Recording, IReadOnlyList<ChannelTraits> Traits, Activity Activity)
{
    // Enough for twelve leads or an armband; a grid's other electrodes are like its first.
    private const int MostChannels = 16;

    public static SampledRecording Of(ListedRecording listed, Recording recording)
    {
        var channels = recording.Channels.Take(MostChannels).ToList();
        var hasRivalLabels = listed.Entry.Content!.Channels.Count(channel => channel.Runs is not null) > 1;
        return new(listed, channels.ConvertAll(ChannelTraits.Of), Activity.Of(hasRivalLabels ? channels : []));
    }
}
