namespace Biosweep.Signals.Formats.Arrays;

/// <summary>
/// LabChart's MAT export, which the general rules would misread as one channel: it lays every block of every channel end
/// to end in one vector, and tables of channels by blocks say where each lies.
/// </summary>
internal static class LabChartWorkspace
{
    private const double SecondsInDay = 86_400;

    /// <summary>The channels, or null if the workspace is not such an export.</summary>
    public static List<Channel>? Channels(Workspace workspace, List<string> warnings)
    {
        var titles = workspace.Text("", "titles");
        if (Find("data") is not { Series: [var data] } || Table("datastart") is not { } starts ||
            Table("dataend") is not { } ends)
        {
            return null;
        }

        var (rates, units, scales, offsets) =
            (Table("samplerate"), Table("unittextmap"), Table("scaleunits"), Table("scaleoffset"));
        var blockTimes = Find("blocktimes")?.ToDoubles() ?? [];
        if (titles.Count == 0 || starts.Length % titles.Count != 0 || new[] { ends, rates, units, scales, offsets }.Any(
            t => t is not null && t.Length != starts.Length))
        {
            throw workspace.File.Error("It looks like an export from LabChart, but its tables of channels and blocks disagree.");
        }

        List<Channel> channels = [];
        var total = 0L;
        for (var c = 0; c < titles.Count; c++)
        {
            // A channel that was off during a block has −1 there.
            var cells = Enumerable.Range(0, starts.Length / titles.Count).Select(b => (b * titles.Count) + c)
                .Where(i => starts[i] > 0).ToArray();
            List<(int, Samples)> pieces = [];
            List<Discontinuity> pauses = [];
            var (length, end) = (0, 0.0);
            foreach (var i in cells)
            {
                var count = ends[i] - starts[i] + 1;
                if (!(count >= 1 && starts[i] >= 1 && ends[i] <= data.Length && (total += (long)count) <= data.Length) ||
                    scales?[i] is 0 or double.NaN ||
                    rates?[i] != rates?[cells[0]] || units?[i] != units?[cells[0]] || offsets?[i] is double.NaN)
                {
                    throw workspace.File.Error(
                        $"Block {(i / titles.Count) + 1} of channel {c + 1} is damaged, or changes the rate or the unit. " +
                        $"Export one block at a time.");
                }

                if (length > 0)
                {
                    var clock = (blockTimes.ElementAtOrDefault(i / titles.Count) - blockTimes.FirstOrDefault()) * SecondsInDay;
                    pauses.Add(new(length, end = clock > end && clock < 1e12 ? clock : end));
                }

                pieces.Add(
                    (length, data.ToSamples(1 / (scales?[i] ?? 1), -(offsets?[i] ?? 0), null, (int)starts[i] - 1, (int)count)));
                (length, end) = (length + (int)count, end + (count / rates?[i] ?? 0));
            }

            var unit = cells.Length > 0
                ? workspace.Text("", "unittext").ElementAtOrDefault((int)(units?[cells[0]] - 1 ?? -1))
                : null;
            channels.Add(new(titles[c], unit, cells.Length > 0
                ? rates?[cells[0]]
                : null, Binary.JoinedSamples.Of(pieces, length)) { Discontinuities = pauses });
        }

        if (channels.Exists(channel => channel.Discontinuities.Count > 0))
        {
            warnings.Add("The recording has several blocks. No window or beat interval spans two of them.");
        }

        return channels;

        NumericVariable? Find(string name) =>
            workspace.Arrays.Find(array => array.Path is { Scope: "", Index: "" } path && path.Name == name);

        // Back in MATLAB's order, in which the channel changes fastest. Series lie along the longer side.
        double[]? Table(string name) => Find(name) is not { } table ? null
            : table.Length == titles.Count ? table.ToDoubles()
            : table.ToDoubles() is var values
                ? [.. values.Select((_, i) => values[(i % table.Series.Length * table.Length) + (i / table.Series.Length)])]
            : null;
    }
}
