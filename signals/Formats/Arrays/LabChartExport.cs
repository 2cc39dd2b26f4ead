using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Arrays;

/// <summary>
/// LabChart's MAT export, which the general rules would misread as one channel: it lays every block of every channel end
/// to end in one vector, and tables of channels by blocks say where each lies.
/// </summary>
internal sealed class LabChartExport(VariableSet variables, Numbers data, NumericVariable starts)
{
    private const double SecondsInDay = 86_400;

    private readonly IReadOnlyList<string> _titles = variables.Text("", "titles");
    private readonly double[] _days = Variable(variables, "blocktimes")?.ToDoubles() ?? [];
    private readonly int _cells = starts.Length * starts.Series.Length;

    /// <summary>Null if the file is not such an export.</summary>
    public static LabChartExport? Find(VariableSet variables) =>
        Variable(variables, "data") is { Series: [var data] } && Variable(variables, "datastart") is { } starts
            ? new(variables, data, starts)
            : null;

    public List<Channel> Channels(List<string> warnings)
    {
        var (first, last) = (Table("datastart", 0), Table("dataend", 0));
        var (rates, units) = (Table("samplerate", 0), Table("unittextmap", 0));
        var (scales, offsets) = (Table("scaleunits", 1), Table("scaleoffset", 0));

        // A channel that was off during a block has −1 there.
        var blocks = Enumerable.Range(0, _cells).Where(i => first[i] > 0).ToLookup(
            i => i % _titles.Count,
            i => new Block(i / _titles.Count, first[i] - 1, last[i] - first[i] + 1, rates[i], units[i], scales[i], offsets[i]));
        if (blocks.Sum(channel => channel.Sum(block => Math.Abs(block.Count))) > data.Length)
        {
            throw Disagreement();
        }

        if (blocks.Any(channel => channel.Skip(1).Any()))
        {
            warnings.Add("The recording has several blocks. No window or beat interval spans two of them.");
        }

        return [.. _titles.Select((_, channel) => Join(channel, [.. blocks[channel]]))];
    }

    private static NumericVariable? Variable(VariableSet variables, string name) =>
        variables.Arrays.Find(array => array.Path is { Scope: "", Index: "" } path && path.Name == name);

    private Channel Join(int channel, Block[] blocks)
    {
        List<(int, Samples)> pieces = [];
        List<Discontinuity> pauses = [];
        var (length, seconds) = (0, 0.0);
        foreach (var block in blocks)
        {
            if (!block.IsSound(data.Length) || block.Rate != blocks[0].Rate || block.Unit != blocks[0].Unit)
            {
                throw variables.File.Error(
                    $"Block {block.Index + 1} of channel {channel + 1} is damaged, or changes the rate or the unit. " +
                    $"Export one block at a time.");
            }

            if (length > 0)
            {
                var clock = (_days.ElementAtOrDefault(block.Index) - _days.FirstOrDefault()) * SecondsInDay;
                seconds = clock > seconds && double.IsFinite(clock) ? clock : seconds;
                pauses.Add(new(length, seconds));
            }

            pieces.Add((length, data.ToSamples(1 / block.Scale, -block.Offset, null, (int)block.Start, (int)block.Count)));
            (length, seconds) = (length + (int)block.Count, seconds + (block.Count / block.Rate));
        }

        var first = blocks.FirstOrDefault();
        var unit = first is null ? null : variables.Text("", "unittext").ElementAtOrDefault((int)first.Unit - 1);
        return new(_titles[channel], unit, first?.Rate, JoinedSamples.Of(pieces, length)) { Discontinuities = pauses };
    }

    /// <summary>
    /// A table in MATLAB's order, in which the channel changes fastest; all <paramref name="usual"/> if absent.
    /// </summary>
    private double[] Table(string name, double usual)
    {
        var table = Variable(variables, name);
        var values = table?.ToDoubles() ?? [.. Enumerable.Repeat(usual, _cells)];
        if (_titles.Count == 0 || values.Length != _cells || _cells % _titles.Count != 0)
        {
            throw Disagreement();
        }

        // Series lie along the longer side, which may be that of the blocks.
        return table is null || table.Length == _titles.Count
            ? values
            : [.. values.Select((_, i) => values[(i % table.Series.Length * table.Length) + (i / table.Series.Length)])];
    }

    private RecordingFormatException Disagreement() =>
        variables.File.Error("It looks like an export from LabChart, but its tables of channels and blocks disagree.");

    private sealed record Block(int Index, double Start, double Count, double Rate, double Unit, double Scale, double Offset)
    {
        public bool IsSound(int length) =>
            Start >= 0 && Count >= 1 && Start + Count <= length && Limits.IsRate(Rate) &&
            Math.Abs(Scale) is > 1e-30 and < 1e30 && Math.Abs(Offset) < 1e30;
    }
}
