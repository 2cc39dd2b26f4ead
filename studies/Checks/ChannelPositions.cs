using Biosweep.Studies.Datasets;
using Biosweep.Studies.Text;
using static Biosweep.Wording;

namespace Biosweep.Studies.Checks;

/// <summary>Warns of a channel that is chosen by its position, where the files do not agree on what lies there.</summary>
internal static class ChannelPositions
{
    public static IEnumerable<Notice> Warnings(Study study, List<ListedRecording> listed)
    {
        // Comparing names is slow, and as a rule the files all give a position the very same name.
        var first = listed.Select(one => one.Used).FirstOrDefault(used => used is not null) ?? [];
        if (listed.TrueForAll(one => one.Used?.Select(Name).SequenceEqual(first.Select(Name)) != false))
        {
            yield break;
        }

        var differing = (
            from one in listed
            from used in (one.Used ?? []).Index()
            let name = one.Channels[used.Index].Number is null ? null : ChannelNames.Own(used.Item.Name, one.Entry.File)
            where name is not null
            group new Named(name, one.Channels[used.Index].Number!.Value, one) by used.Index into place
            let names = place.GroupBy(named => named.Name).GroupBy(same => ChannelNames.Key(same.Key))
                .Select(alike => alike.SelectMany(same => same).ToList()).OrderByDescending(files => files.Count).ToList()
            where names.Count > 1
            orderby place.Key
            select $"Channel {string.Join(" or ", place.Select(named => named.Number).Distinct())} is "
                + $"{Few(names.Select(files => Describe(study, files)))}.").ToList();
        if (differing.Count > 0)
        {
            var more = differing.Count > 4 ? $" So it is with {Count(differing.Count - 4, "more channel")}." : "";
            yield return new("channels", "Channels are chosen by position, and the files name them differently. "
                + $"{string.Join(' ', differing.Take(4))}{more} If these are different muscles or leads, a model may be "
                + "telling them apart and not the classes. Choose them by name under `channels`.");
        }
    }

    private static string? Name(ChannelOutline channel) => channel.Name;

    private static string Describe(Study study, List<Named> files)
    {
        var classes = files.Select(named => named.Recording.Entry.Label).OfType<string>()
            .CountBy(label => study.KnownClasses[study.ClassOf(label)].Name).OrderByDescending(count => count.Value).ToList();
        var which = classes switch
        {
            [] => $"such as {files[0].Recording.Entry.File}",
            [var only] => $"all of class {only.Key}",
            _ => Few(classes.Select(count => $"{count.Value} of class {count.Key}")),
        };
        return $"{Spelling.Quote(files[0].Name)} in {Count(files.Count, "recording")} ({which})";
    }

    private sealed record Named(string Name, int Number, ListedRecording Recording);
}
