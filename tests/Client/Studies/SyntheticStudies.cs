using Biosweep.Signals;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Studies;

/// <summary>Writes folders of simulated recordings, and gives the path of each one's manifest.</summary>
internal static class SyntheticStudies
{
    public const double GestureRate = 200;

    /// <summary>
    /// Tables with the eight electrodes and the gesture, or whatever <paramref name="reshape"/> makes of those.
    /// </summary>
    public static string Armband(
        string folder, int wearers, int sessions, int repetitions, string column = "session",
        Func<int, IReadOnlyList<Channel>, IEnumerable<Channel>>? reshape = null)
    {
        List<string> rows = [$"file,subject,{column},rate_hz"];
        for (var i = 0; i < wearers * sessions; i++)
        {
            var (wearer, session) = Math.DivRem(i, sessions);
            var channels = GestureSimulator.Simulate(wearer, session, GestureRate, repetitions).Channels;
            Table(Path.Combine(folder, $"{i}.tsv"), [.. reshape?.Invoke(wearer, channels) ?? channels]);
            rows.Add($"{i}.tsv,w{wearer},{session + 1},{GestureRate}");
        }

        return Manifest(folder, rows);
    }

    /// <summary>Noisy strips of sinus rhythm and fibrillation in raw counts, with no names, units or annotations.</summary>
    public static string Strips(string folder, int people)
    {
        List<string> rows = ["file,subject,label,rate_hz"];
        var random = new Random(1);
        for (var i = 0; i < people; i++)
        {
            var rhythm = i % 2 == 0 ? HeartRhythm.Sinus : HeartRhythm.AtrialFibrillation;
            var lead = RhythmSimulator.Simulate(rhythm, rate: 250, seconds: 15, person: i).Channels[0];
            var counts = Mapped(lead, value => Math.Round(2048 + (200 * value)) + random.Next(20));
            Table(Path.Combine(folder, $"{i}.tsv"), [counts with { Name = null }]);
            rows.Add($"{i}.tsv,p{i},{rhythm},250");
        }

        return Manifest(folder, rows);
    }

    public static Channel Mapped(Channel channel, Func<double, double> map) =>
        channel with { Samples = Samples.From(Array.ConvertAll(channel.Samples.ToArray(), value => map(value))) };

    public static string Manifest(string folder, IEnumerable<string> rows)
    {
        var path = Path.Combine(folder, "recordings.csv");
        File.WriteAllLines(path, rows);
        return path;
    }

    public static void Table(string path, List<Channel> channels)
    {
        var columns = channels.ConvertAll(channel => channel.Samples.ToArray());
        var rows = columns[0].Select((_, i) =>
            string.Join('\t', columns.Select(column => FormattableString.Invariant($"{column[i]:G6}"))));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllLines(
            path, channels[0].Name is null ? rows : rows.Prepend(string.Join('\t', channels.Select(one => one.Name))));
    }
}
