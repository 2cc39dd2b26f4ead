namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>What a column's name suggests. Its values can overrule this, except for <see cref="Remark"/>.</summary>
internal enum Meaning
{
    /// <summary>No name, or one that a program made up, such as <c>Column1</c>.</summary>
    Unnamed,
    Unknown,
    Signal,
    Time,

    /// <summary>Such as <c>t</c>, <c>X</c> or <c>contact time</c>.</summary>
    MaybeTime,
    Counter,

    /// <summary>Such as <c>sample</c>, which may as well hold the samples.</summary>
    MaybeCounter,

    /// <summary>Comments, digital inputs and the like, which are no channels.</summary>
    Remark,
}

/// <summary>What a header says of one column or channel.</summary>
internal sealed record Heading(string? Name = null, string? Unit = null, double? Rate = null)
{
    public static Heading None { get; } = new();

    public Meaning Meaning { get; init; } = Vocabulary.MeaningOf(Name, Unit);

    /// <summary>A frequency in the name, as in <c>ECG 500 Hz</c>. It is the rate only if nothing else gives one.</summary>
    public double? MentionedRate { get; init; }

    /// <summary>This heading, with what it lacks taken from another.</summary>
    public Heading Or(Heading other) => new(Name ?? other.Name, Unit ?? other.Unit, Rate ?? other.Rate)
    {
        Meaning = Meaning == Meaning.Unnamed || other.Meaning == Meaning.Remark ? other.Meaning : Meaning,
        MentionedRate = MentionedRate ?? other.MentionedRate,
    };
}
