using Biosweep.Application.Viewing;
using Biosweep.Hub.Shell;
using Microsoft.AspNetCore.Mvc;

namespace Biosweep.Hub.Pages.Recordings;

/// <summary>A recording. The address holds all of the view, so a link shows what its sender saw.</summary>
internal abstract class SignalPage : ShellPage
{
    public const string Raw = "raw";

    /// <summary>The shortest view, in samples of the fastest channel.</summary>
    private const int FewestSamples = 10;

    private const int Columns = 1200, MostChannels = 32;
    private const double LongestShownWhole = 120, UsualSpan = 10;

    [FromQuery]
    public double From { get; set; }

    [FromQuery]
    public double Span { get; set; }

    [FromQuery(Name = "channel")]
    public int[] Channels { get; set; } = [];

    /// <summary>One of <see cref="Ways"/>.</summary>
    [FromQuery]
    public string? As { get; set; }

    [FromQuery]
    public bool Detect { get; set; }

    /// <summary>The start and end of a stretch to point out.</summary>
    [FromQuery]
    public double[] Mark { get; set; } = [];

    public OpenRecording Recording { get; private set; } = null!;

    public SignalDrawing? Drawing { get; private set; }

    public double ShortestSpan { get; private set; }

    public IReadOnlyList<Link> Trail { get; protected set; } = [];

    /// <summary>The ways in which it can be prepared.</summary>
    public IReadOnlyList<(string Value, string Text)> Ways { get; protected set; } = [];

    public override async Task<IActionResult> OnGetAsync()
    {
        await DrawAsync();
        await LoadAsync();
        return Page();
    }

    /// <summary>The drawing alone, for a pan or a zoom.</summary>
    public async Task<IActionResult> OnGetDrawingAsync()
    {
        await DrawAsync();
        return Drawing is null ? throw Missing(Recording.Absence) : Partial("/Pages/Recordings/Drawing.cshtml", Drawing);
    }

    /// <summary>The address of the view that is moved by so many widths and then widened so many times.</summary>
    public string Moved(double shift, double scale) => Request.With(
        ("from", Math.Round(From + (Span * (shift + ((1 - scale) / 2))), 6)), ("span", Math.Round(Span * scale, 6)));

    protected abstract Task<OpenRecording> OpenAsync();

    private async Task DrawAsync()
    {
        Recording = await OpenAsync();
        if (Recording.Viewer is not { Seconds: > 0 and var length } viewer)
        {
            return;
        }

        ShortestSpan = Math.Min(length, FewestSamples / viewer.Recording.Channels.Max(channel => channel.Rate ?? 0));
        Span = Span > 0 ? Math.Clamp(Span, ShortestSpan, length) : length <= LongestShownWhole ? length : UsualSpan;
        From = From > 0 ? Math.Min(From, length - Span) : 0;
        Channels = [.. Channels.Where(index => index >= 0 && index < viewer.Names.Count).Distinct().Take(MostChannels)];
        Channels = Channels.Length > 0 ? Channels : [.. Recording.UsualChannelsShown];
        Detect |= Recording.DetectsBeats && !Request.Query.ContainsKey("as");
        Drawing = new(From, From + Span, length, await viewer.LanesAsync(Channels, From, From + Span, Columns))
        {
            Events = Recording.Events,
            Beats = Detect ? viewer.DetectBeats(Recording.DetectsBeats ? Recording.UsualChannelsShown : Channels)
                : viewer.AnnotatedBeats,
            Mark = Mark is [var start, var end] && end > start ? (start, end) : null,
        };
    }
}
