using Biosweep.Signals;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Exporting;

/// <summary>
/// Finds a model's channels in a new file. Where the study chose one by position, the name that it had there counts for more.
/// </summary>
internal sealed class ChannelMatch
{
    private const int MostNames = 8;

    private readonly ModelInput _input;
    private readonly string?[] _names;
    private readonly string?[] _own;

    /// <param name="input">The model's.</param>
    /// <param name="names">The names of the file's channels.</param>
    /// <param name="path">The file.</param>
    /// <param name="chosen">The user's channels, which are taken whatever their names; or null.</param>
    /// <exception cref="UnusableSignalException">A channel is lacking, ambiguous, or named as something else.</exception>
    public ChannelMatch(ModelInput input, string?[] names, string path, IReadOnlyList<ChannelChoice>? chosen)
    {
        // In triceps.csv, `triceps` repeats the file's name and still says what it holds; in r17.mat, `r17` does not.
        _own = Array.ConvertAll(
            names, name => name is { Length: > 0 } && !name.Any(char.IsDigit) ? name : ChannelNames.Own(name, path));
        (_input, _names) = (input, names);
        var positions = chosen ?? Choose();
        Choice = chosen ?? [.. positions.Select(ByName)];
        foreach (var (place, channel) in Choice.Index())
        {
            var (index, learned) = (channel.IndexIn(names), input.Channels[place].Names ?? []);
            var known = string.Join(" or ", learned.Select(Spelling.Quote));
            if (channel != positions[place])
            {
                Remarks.Add($"Its channel {channel} is used in place of channel {positions[place]}, since it is named {known}.");
            }
            else if (channel.Number is not null && _own[index] is { } name && learned.Count > 0 && !Fits(index, place))
            {
                var difference = $"Its channel {channel} is named {Spelling.Quote(name)}, and the model learned from {known}.";
                Remarks.Add(chosen is null && learned.All(other => ChannelNames.Conflict(name, other))
                    ? throw new UnusableSignalException($"{difference} If it is the right one, choose it with --channel.")
                    : difference);
            }
        }

        if (chosen is null && Choice.DistinctBy(channel => channel.IndexIn(names)).Count() < Choice.Count
            && !Choice.SequenceEqual(positions))
        {
            throw new UnusableSignalException(
                "Its channels are named or ordered otherwise than the model's. Choose with --channel.");
        }
    }

    public IReadOnlyList<ChannelChoice> Choice { get; }

    public List<string> Remarks { get; } = [];

    /// <summary>Of the names that a channel had in training, those for the model's card, which names no subject.</summary>
    public static string[]? NamesToKeep(IEnumerable<(string? Name, PinnedRecording Recording)> channels)
    {
        var named = (
            from channel in channels
            let name = ChannelNames.Own(channel.Name, channel.Recording.File)
            where name is not null
            select (Name: name, Subject: $"{channel.Recording.Site}/{channel.Recording.Subject}")).ToList();
        var subjects = named.DistinctBy(one => one.Subject).Count();
        string[] shared =
        [
            .. from one in named
               group one by ChannelNames.Key(one.Name) into alike
               where subjects == 1 || alike.Any(one => one.Subject != alike.First().Subject)
               select alike.First().Name,
        ];
        return shared.Length is > 0 and <= MostNames ? shared : null;
    }

    /// <summary>Of the sources' ways of picking channels, the one that suits this file.</summary>
    private IReadOnlyList<ChannelChoice> Choose()
    {
        var (suitable, lack) = (new Dictionary<string, IReadOnlyList<ChannelChoice>>(), default(string));
        foreach (var choice in _input.Choices)
        {
            try
            {
                suitable.TryAdd(string.Join(',', choice.Select(ByName).Select(channel => channel.IndexIn(_names))), choice);
            }
            catch (UnusableSignalException lacking)
            {
                lack ??= lacking.Message;
            }
        }

        var alternatives = string.Join(" or ", suitable.Values.Select(choice => string.Join('+', choice)));
        return suitable.Count == 1 ? suitable.Values.Single() : throw new UnusableSignalException(suitable.Count == 0
            ? $"{lack} Name the right one with --channel."
            : $"The model learned from channel {alternatives}, and the file has each. Choose with --channel.");
    }

    private ChannelChoice ByName(ChannelChoice channel, int place) =>
        channel.Number is not null && Enumerable.Range(0, _own.Length).Where(index => Fits(index, place)).ToList() is [var only]
            ? new() { Number = only + 1 }
            : channel;

    private bool Fits(int index, int place) => ((string?[])[_own[index], _names[index]]).OfType<string>().Select(ChannelNames.Key)
        .Intersect(_input.Channels[place].Names?.Select(ChannelNames.Key) ?? []).Any();
}
