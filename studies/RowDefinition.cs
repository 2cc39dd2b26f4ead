using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;

namespace Biosweep.Studies;

/// <summary>What a row of a study's tables is, and where its label comes from.</summary>
internal sealed record RowDefinition(RowKind Kind, LabelSource Labels)
{
    /// <summary>Such as <c>window</c>.</summary>
    public string Noun => Kind.ToString().ToLowerInvariant();

    /// <summary>What carries a label, and so is dropped if that is in no class.</summary>
    public string LabelledNoun => Labels switch
    {
        LabelSource.Manifest => "recording",
        LabelSource.Events => "event",
        _ => "beat",
    };

    public static RowKind KindOf(SignalRecipe signal, BeatWindow? beats, EventRule? events = null) =>
        beats is not null ? RowKind.Beat
        : signal.Window is not null ? RowKind.Window
        : events is not null ? RowKind.Event
        : RowKind.Recording;
}

internal enum RowKind
{
    Recording,
    Window,
    Beat,
    Event,

    /// <summary>A line of a table, in a study that reads no signal.</summary>
    Row,
}

internal enum LabelSource
{
    /// <summary>All of a recording's rows have its label.</summary>
    Manifest,

    BeatSymbols,

    /// <summary>A row has the label of the event that it lies in.</summary>
    Events,
}
