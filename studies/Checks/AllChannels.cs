using Biosweep.Signals;
using Biosweep.Signals.Quality;
using Biosweep.Studies.Datasets;

namespace Biosweep.Studies.Checks;

/// <summary>Spells <c>channels: all</c> out as the channels that hold signals.</summary>
internal static class AllChannels
{
    public const string Word = "all";

    public static (Study Study, List<ListedRecording> Recordings) Resolve(
        Study study, List<ListedRecording> listed, List<Notice> notices)
    {
        var sweep = study.Sweep is not { } swept ? null : swept with
        {
            Variants = [.. swept.Variants.Select(one =>
                one with { Channels = one.Channels is null ? null : Spell(one.Channels, listed) })],
        };
        var bySource = study.Data.ToDictionary(
            source => (object)source,
            source =>
                sweep?.Variants[0].Channels ?? Spell(source.Channels, listed.FindAll(one => ReferenceEquals(one.Source, source))),
            ReferenceEqualityComparer.Instance);
        return (
            study with { Sweep = sweep, Data = [.. study.Data.Select(source => source with { Channels = bySource[source] })] },
            listed.ConvertAll(one => one with { Channels = bySource[one.Source] }));

        IReadOnlyList<ChannelChoice> Spell(IReadOnlyList<ChannelChoice> choices, List<ListedRecording> own)
        {
            var files = own.Select(one => one.Entry.Content?.Channels).OfType<IReadOnlyList<ChannelOutline>>().ToList();
            if (choices is not [{ Name: Word }] || files.Count == 0 || files[0].Any(channel => channel.Name == Word))
            {
                return choices;
            }

            var (signals, usual) = (Signals(files, study.Events?.Channel), Usual(files));
            if (files.Count(channels => channels.Count > usual[0].Count) is > 0 and var more)
            {
                notices.Add(new("channels", $"Most recordings have {usual[0].Count} channels, so 'all' leaves out the further "
                    + $"channels of {Wording.Count(more, "recording")}."));
            }

            return signals.Count > 0 ? signals : choices;
        }
    }

    /// <summary>
    /// The channels that hold signals in most of these files: by name where the names tell them apart, so that their order does
    /// not matter, and otherwise by number.
    /// </summary>
    public static List<ChannelChoice> Signals(IReadOnlyList<IReadOnlyList<ChannelOutline>> files, ChannelChoice? events)
    {
        var usual = Usual(files);
        var names = usual[0].Select(channel => channel.Name).ToList();
        var byName = names.TrueForAll(name => name is { Length: > 0 } && ChannelChoice.Parse(name).Name is not null)
            && names.Distinct(StringComparer.OrdinalIgnoreCase).Count() == names.Count
            && usual.TrueForAll(channels => names.TrueForAll(name => channels.Any(channel => channel.Name == name)));
        return
        [
            .. from i in Enumerable.Range(0, names.Count)
               let column = usual.ConvertAll(channels =>
                   byName ? channels.First(channel => channel.Name == names[i]) : channels[i])
               where IsSignal(column) && events?.Number != i + 1
                   && !(events?.Name is { } name && name.Equals(names[i], StringComparison.OrdinalIgnoreCase))
               select byName ? new ChannelChoice { Name = names[i] } : new ChannelChoice { Number = i + 1 },
        ];
    }

    /// <summary>Whether a channel, as it stands in each of some files, is a measurement.</summary>
    public static bool IsSignal(IReadOnlyList<ChannelOutline> column) =>
        2 * column.Count(channel => channel is { Role: ChannelRole.Signal, Runs: null, Samples: > 0 }) > column.Count;

    private static List<IReadOnlyList<ChannelOutline>> Usual(IReadOnlyList<IReadOnlyList<ChannelOutline>> files) =>
        [.. files.GroupBy(channels => channels.Count).MaxBy(alike => alike.Count())!];
}
