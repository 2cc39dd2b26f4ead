using System.Globalization;
using System.Text;
using Biosweep.Application.Viewing;
using Biosweep.Signals;

namespace Biosweep.Hub.Pages.Recordings;

/// <summary>
/// Lays out a stretch of a recording. Lines are drawn in a square of <see cref="Size"/> that the browser stretches, and words are
/// placed by percentages, so one drawing suits every width.
/// </summary>
internal sealed record SignalDrawing(double From, double To, double Length, IReadOnlyList<Lane> Lanes)
{
    public const int Size = 1000;

    private const int MostEvents = 300, MostNamedBeats = 50, MostDots = 150, Hues = 8;

    public IReadOnlyList<RecordingEvent> Events { get; init; } = [];

    public IReadOnlyList<Annotation> Beats { get; init; } = [];

    public (double Start, double End)? Mark { get; init; }

    /// <summary>Whether it is one of many, without a place in the whole recording.</summary>
    public bool IsSmall { get; init; }

    public int LaneHeight => IsSmall ? 72 : Math.Clamp(420 / Lanes.Count, 64, 300);

    public string Caption =>
        $"{TimeAxis.Text(From, (To - From) / 1000, Length)} to {TimeAxis.Text(To, (To - From) / 1000, Length)}";

    public IEnumerable<(string X, string Text)> Ticks =>
        TimeAxis.Ticks(From, To, Length, IsSmall ? 5 : 10).Select(tick => (Percent(Share(tick.Seconds)), tick.Text));

    /// <summary>The events in view. Of those that would be drawn over each other, only the first of each label is.</summary>
    public IEnumerable<(string X, string Width, string Label, int Hue)> Stretches
    {
        get
        {
            var labels = Events.Select(one => one.Label).Distinct().Order(StringComparer.Ordinal).ToList();
            return Events.Where(one => one.Seconds <= To && one.Seconds + (one.Duration ?? 0) >= From)
                .Select(one => (one.Label, Start: Share(one.Seconds), End: Share(one.Seconds + (one.Duration ?? 0))))
                .DistinctBy(one => (one.Label, (int)(one.Start * MostEvents), (int)(one.End * MostEvents)))
                .Select(one => (
                    Percent(one.Start), Percent(Math.Max(one.End - one.Start, 0.002)), one.Label,
                    labels.IndexOf(one.Label) % Hues));
        }
    }

    /// <summary>Where a stretch lies in the view, or null if it is outside.</summary>
    public (string X, string Width)? Place(double start, double end) =>
        end > From && start < To ? (Percent(Share(start)), Percent(Math.Max(Share(end) - Share(start), 0.002))) : null;

    public static string Percent(double share) => Sentence.Of($"{100 * share:0.###}%");

    /// <summary>A tick for each beat, apart for those that are not normal; and their symbols, if there is room.</summary>
    public (string Normal, string Other, List<(string X, string Text)> Symbols, int Count) BeatMarks()
    {
        var shown = Beats.Where(beat => beat.Seconds >= From && beat.Seconds <= To).ToList();
        return (
            PathOf(beat => beat.Label is "N" or ""),
            PathOf(beat => beat.Label is not ("N" or "")),
            shown.Count > MostNamedBeats ? [] : shown.ConvertAll(beat => (Percent(Share(beat.Seconds)), beat.Label)),
            shown.Count);

        string PathOf(Func<Annotation, bool> isWanted) => string.Concat(shown.Where(isWanted)
            .Select(beat => Math.Round(Size * Share(beat.Seconds) * 2) / 2).Distinct().Select(x => Sentence.Of($"M{x} 0v1")));
    }

    /// <summary>A channel's line, a dot for each sample if there are few, and the values at the bottom and top.</summary>
    public (string Line, string Dots, double Low, double High)? Draw(Lane lane)
    {
        var values = lane.Traces.SelectMany(trace => trace.Low.Concat(trace.High)).Where(double.IsFinite).ToList();
        if (values.Count == 0)
        {
            return null;
        }

        var (low, high, line, dots) = (values.Min(), values.Max(), new StringBuilder(), new StringBuilder());
        foreach (var trace in lane.Traces)
        {
            var isJoined = false;
            for (var i = 0; i < trace.Low.Length; i++)
            {
                var x = Size * (trace.Start + (i * trace.Step) - From) / (To - From);

                // Going up and down in turn keeps the line from crossing itself.
                var (first, second) = i % 2 == 0 ? (trace.Low[i], trace.High[i]) : (trace.High[i], trace.Low[i]);
                if (double.IsFinite(first + second))
                {
                    var point = Sentence.Of($"{x:0.##} {Y(first)}");
                    line.Append(isJoined ? 'L' : 'M').Append(point).Append(CultureInfo.InvariantCulture, $"V{Y(second)}");
                    dots.Append(trace.IsSamples && To - From < MostDots * trace.Step ? $"M{point}h0" : null);
                }

                isJoined = double.IsFinite(first + second);
            }
        }

        return (line.ToString(), dots.ToString(), low, high);

        int Y(double value) => high > low ? (int)Math.Round(Size * (0.94 - (0.88 * (value - low) / (high - low)))) : Size / 2;
    }

    private double Share(double seconds) => Math.Clamp((seconds - From) / (To - From), 0, 1);
}
