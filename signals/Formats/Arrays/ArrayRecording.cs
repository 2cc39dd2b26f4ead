using Biosweep.Signals.Formats.Text.Headers;

namespace Biosweep.Signals.Formats.Arrays;

/// <summary>
/// Decides which variables of a MATLAB or NumPy file are signals, and finds their rates, names and units among the others.
/// </summary>
internal sealed class ArrayRecording(VariableSet variables, ReadOptions options)
{
    // Beside a signal lie its beat positions, filter coefficients and settings, all far shorter than it is.
    private const int ShortestShare = 10, FewestWorthNoting = 16;

    private static readonly string[] LabelNames =
        ["labels", "label", "channels", "channelnames", "chnames", "channellabels", "leads", "title"];

    private readonly List<string> _warnings = [];

    public Recording Assemble()
    {
        var channels = LabChartExport.Find(variables)?.Channels(_warnings) ?? Channels();
        if (variables.Unsupported > 0)
        {
            _warnings.Add(
                Sentence.Of($"Variables that are not real vectors or matrices are left out: {variables.Unsupported:N0}."));
        }

        return channels.Count > 0
            ? new(channels) { Warnings = [.. _warnings.Distinct()] }
            : throw variables.File.Error(variables.Unsupported == 0
                ? "It holds no vector or matrix that could be a signal."
                : Sentence.Of(
                    $"It holds no signal that can be read. Save a real vector, or a matrix of up to {Limits.Channels:N0} " +
                    $"channels, rather than a table, an object, or a complex, sparse or three-dimensional array."));
    }

    /// <summary>The arrays long enough to be signals, or their times.</summary>
    private List<NumericVariable> LongArrays()
    {
        var arrays = variables.Arrays.FindAll(array => array.Length > 1 && !RateVariables.IsRate(array));
        var longest = arrays.Select(array => array.Length).DefaultIfEmpty().Max();
        arrays.RemoveAll(array => array.Length < Math.Min(longest, FewestWorthNoting));
        if (arrays.RemoveAll(array => array.Length < longest / ShortestShare) is > 0 and var dropped)
        {
            _warnings.Add(Sentence.Of($"Arrays under a tenth as long as the longest are not taken for signals: {dropped:N0}."));
        }

        return arrays;
    }

    private List<Channel> Channels()
    {
        var arrays = LongArrays();
        variables.File.CheckSize(arrays.Sum(array => (long)array.Series.Length), 0, 0);
        var axes = arrays.ConvertAll(Axes);

        // If nothing but ramps is there, they are the signals.
        if (!axes.Exists(row => row.Contains(null)) && arrays.Count > 0)
        {
            axes = arrays.Exists(array => TimeVector.IsTimeName(array.Path))
                ? throw variables.File.Error($"It holds times, but no signal to go with them. If the samples are in another "
                    + $"file, name that; if they are in epochs, save them as a vector or a matrix.")
                : arrays.ConvertAll(array => new TimeVector?[array.Series.Length]);
        }

        var signals = Enumerable.Range(0, arrays.Count).Where(i => axes[i].Contains(null)).ToArray();
        var rates = new RateVariables(variables);
        List<Channel> channels = [];
        foreach (var i in signals)
        {
            var array = arrays[i];
            var stated = rates.Of(array, _warnings);
            var times = TimesOf(i, arrays, axes);
            var alone = !signals.Any(
                other => arrays[other].Path.Scope == array.Path.Scope && arrays[other].Path.Key != array.Path.Key);
            var (names, units) = (Texts(array, alone, LabelNames), Texts(array, alone, ["units", "unit"]));
            var described = new Descriptions(variables, array);
            var textRate = stated is null && times?.Any(axis => axis is { IsRegular: true, Rate: > 0 }) != true
                ? described.Rate(options.Rate, _warnings)
                : null;
            foreach (var (s, series) in array.Series.Index().Where(series => axes[i][series.Index] is null))
            {
                var name = names.Count == array.Series.Length ? names[s] : NameOf(array, s, signals.Length == 1);
                var unit = units.Count == array.Series.Length ? units[s] : units is [var shared] ? shared : null;
                unit ??= UnitNames.VoltageIn(name ?? array.Path.Name) ?? (alone ? described.UnitOf(s) : null);
                var axis = times?.ElementAtOrDefault(s) ?? times?.First(axis => axis?.Rate is not null);
                var rate = RateOf(stated?[s] ?? textRate, axis);
                channels.Add(new(name is "" ? null : name, unit is "" ? null : unit, rate, series.ToSamples()));
            }
        }

        WarnOfAmbiguities(channels, [.. signals.Select(i => arrays[i])]);
        return channels;
    }

    // In a matrix only the first series or the last can be time, unless the whole matrix is named so.
    private TimeVector?[] Axes(NumericVariable array)
    {
        var axes = new TimeVector?[array.Series.Length];
        for (var s = 0; s < axes.Length && (s == 0 || axes[s - 1] is not null); s++)
        {
            axes[s] = TimeVector.Of(array.Series[s], array.Path);
        }

        if (axes[0] is not null && axes[^1] is null)
        {
            _warnings.Add("A matrix begins with a series that only rises. It is taken for time or an index, and is no channel.");
        }
        else if (axes is [null, _, ..] && TimeVector.Of(array.Series[^1], array.Path) is { IsRegular: true, Rate: > 0 } last)
        {
            axes[^1] = last;
            _warnings.Add("A matrix ends with a series that rises evenly. It is taken for time, and is no channel.");
        }

        return axes;
    }

    /// <summary>The time axes in the array itself, or else in the one array of its length in the same structure.</summary>
    private static TimeVector?[]? TimesOf(int index, List<NumericVariable> arrays, List<TimeVector?[]> axes)
    {
        var array = arrays[index];
        var others = Enumerable.Range(0, arrays.Count).Where(i =>
            axes[i][0]?.Rate is not null && arrays[i].Length == array.Length &&
            arrays[i].Path.Scope == array.Path.Scope && arrays[i].Path.Index == array.Path.Index);
        return axes[index].Any(axis => axis?.Rate is not null) ? axes[index]
            : others.Take(2).ToArray() is [var only] ? axes[only] : null;
    }

    private double? RateOf(double? stated, TimeVector? axis)
    {
        if (axis is not { Rate: { } implied })
        {
            return stated;
        }

        if ((stated ?? (axis is { IsRegular: true, UnitIsKnown: true } ? null : options.Rate)) is { } rate)
        {
            if (Math.Abs((implied / rate) - 1) > (axis.IsRegular ? 1e-3 : 0.1))
            {
                _warnings.Add(
                    Sentence.Of($"The time stamps suggest {implied:G4} Hz, but the stated rate of {rate:G6} Hz is used."));
            }

            return stated;
        }

        if (!axis.IsRegular || !axis.UnitIsKnown)
        {
            _warnings.Add(axis.IsRegular
                ? Sentence.Of($"The rate of {implied:G6} Hz comes from times with no unit, taken for seconds. " +
                    $"If that is wrong, give the rate.")
                : Sentence.Of(
                    $"The time stamps are irregular, so they give no rate. As seconds, they suggest about {implied:G4} Hz."));
        }

        return axis.IsRegular ? implied : null;
    }

    // Labels beside several arrays could belong to any of them, and a long one is a description.
    private IReadOnlyList<string> Texts(NumericVariable array, bool alone, string[] keys) =>
        alone && variables.Text(array.Path.Scope, keys) is var lines && lines.All(line => line.Length <= 64) ? lines : [];

    private static string? NameOf(NumericVariable array, int series, bool isOnly) =>
        array.Series.Length == 1 ? array.Path.ToString() : isOnly ? null : Sentence.Of($"{array.Path} {series + 1}");

    private void WarnOfAmbiguities(List<Channel> channels, NumericVariable[] arrays)
    {
        if (arrays.Any(array => array.Series.Length == array.Length))
        {
            _warnings.Add("A matrix is square, so its columns are taken for the channels.");
        }

        var byRate = channels.GroupBy(channel => channel.Rate, channel => channel.Samples.Length);
        if (byRate.Any(lengths => lengths.Min() != lengths.Max()))
        {
            _warnings.Add("Its arrays differ in length. Check that those you use are signals, and at the same rate.");
        }

        if (arrays is [{ Path.Name: "val" }])
        {
            _warnings.Add(
                "This looks like an export from PhysioNet, which holds raw counts. The gain and the rate are in its .hea file.");
        }
    }
}
