using OxyPlot;
using OxyPlot.Axes;

namespace Biosweep.Reports.Plots;

/// <summary>An axis: its title with the unit, its range, and its ticks if they are not simply round numbers.</summary>
internal sealed record Scale(string Title, double Min, double Max)
{
    /// <summary>Places with a name, such as sites, or the values that a parameter took.</summary>
    public IReadOnlyList<Tick>? Ticks { get; init; }

    /// <summary>Whether the ticks are names, all of which must be shown, from the top down on an upright axis.</summary>
    public bool Nominal { get; init; }

    /// <summary>Covers the values with a little room, even if they are all equal.</summary>
    public static Scale Around(string title, IEnumerable<double> values, double room = 0.05)
    {
        var (min, max) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            (min, max) = double.IsFinite(value) ? (Math.Min(min, value), Math.Max(max, value)) : (min, max);
        }

        if (min > max)
        {
            return new(title, 0, 1);
        }

        var size = Math.Max(Math.Abs(min), Math.Abs(max));
        var pad = max - min > 1e-5 * size ? room * (max - min) : size > 0 ? 0.1 * size : 1;
        return new(title, min - pad, max + pad);
    }

    /// <summary>Covers percentages in whole tens, so that a small difference never fills the figure.</summary>
    public static Scale Percents(string title, IEnumerable<double> values)
    {
        var range = Around(title, values, room: 0);
        var (min, max) = (Math.Floor((range.Min - 2) / 10) * 10, Math.Ceiling((range.Max + 2) / 10) * 10);
        return new(title, Math.Max(min, 0), Math.Min(max, 100));
    }

    /// <summary>From 0 to 100.</summary>
    public static Scale AllPercents(string title) =>
        new(title, 0, 100) { Ticks = [.. Enumerable.Range(0, 6).Select(i => new Tick(20 * i, Lettering.Number(20 * i)))] };

    /// <summary>A name at each of 0, 1, 2 and so on.</summary>
    public static Scale Names(string title, IReadOnlyList<string> names) =>
        new(title, -0.5, names.Count - 0.5) { Ticks = [.. names.Select((name, i) => new Tick(i, name))], Nominal = true };

    public Axis ToAxis(AxisPosition position, double length, double labelRoom)
    {
        var (upright, ticks) = (position == AxisPosition.Left, Fitting(length));
        var axis = ticks is null ? new LinearAxis() : new TickedAxis([.. ticks.Select(tick => tick.Place)]);
        axis.LabelFormatter = ticks is null
            ? Number
            : place => Lettering.Fit(ticks.First(tick => tick.Place == place).Label, labelRoom, Lettering.Small);
        (axis.Position, axis.Minimum, axis.Maximum) = (position, Min, Max);
        (axis.StartPosition, axis.EndPosition) = upright && Nominal ? (1, 0) : (0, 1);
        axis.Title = Title.Length == 0 ? null : Lettering.Fit(Title, length + 40);
        axis.Angle = !upright && Slants(length) ? -40 : 0;
        (axis.FontSize, axis.TitleFontSize, axis.ClipTitle) = (Lettering.Small, Lettering.Size, false);
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance) = (Nominal ? 0 : 4, 0, Nominal ? 6 : 3);
        (axis.AxislineStyle, axis.AxislineColor, axis.TicklineColor) = (LineStyle.Solid, Palette.Muted, Palette.Muted);
        (axis.IntervalLength, axis.AxisTitleDistance) = (upright ? Math.Min(28, length / 6) : 36, upright ? 7 : 4);
        return axis;
    }

    /// <summary>The name that the axis gives a place, if that is more than the number itself.</summary>
    public string? NameAt(double place) => Nominal
        ? Ticks!.ElementAtOrDefault((int)Math.Round(place))?.Label
        : Ticks?.FirstOrDefault(tick => tick.Place == place && tick.Label != Lettering.Number(place))?.Label;

    /// <summary>The width of the longest label.</summary>
    public double LabelWidth() => Ticks?.Max(tick => Lettering.Width(tick.Label, Lettering.Small)) ?? NumberWidth();

    /// <summary>Whether the names are too wide to stand side by side.</summary>
    public bool Slants(double length) => Nominal && LabelWidth() + 6 > length / Ticks!.Count;

    private string Number(double value) => Lettering.Number(value, Math.Max(Math.Abs(Min), Math.Abs(Max)));

    // Ticks are at most a quarter of the range apart, and need the digits of that step.
    private double NumberWidth()
    {
        var step = Math.Pow(10, Math.Floor(Math.Log10((Max - Min) / 4)));
        double[] samples =
        [
            Math.Ceiling(Min / step) * step, (Math.Ceiling(Min / step) + 1) * step, Math.Floor(Max / step) * step,
        ];
        return samples.Max(sample => Lettering.Width(Number(sample), Lettering.Small));
    }

    // Of numbers that would run into each other, the first stays.
    private List<Tick>? Fitting(double length)
    {
        var (kept, end) = (new List<Tick>(), double.NegativeInfinity);
        foreach (var tick in Ticks ?? [])
        {
            var centre = (tick.Place - Min) / (Max - Min) * length;
            var half = (Lettering.Width(tick.Label, Lettering.Small) / 2) + 2;
            if (Nominal || centre - half >= end)
            {
                kept.Add(tick);
                end = centre + half;
            }
        }

        return Ticks is null ? null : kept;
    }

    private sealed class TickedAxis(double[] places) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (places, places, []);
    }
}

internal sealed record Tick(double Place, string Label);
