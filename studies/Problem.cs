namespace Biosweep.Studies;

/// <summary>Something wrong with the user's input.</summary>
/// <param name="Place">Where it is, such as <c>study.yaml:12</c>.</param>
/// <param name="Message">A sentence or two: what is wrong, and what to do.</param>
internal sealed record Problem(string Place, string Message)
{
    public override string ToString() => Place.Length == 0 ? Message : $"{Place}: {Message}";
}
