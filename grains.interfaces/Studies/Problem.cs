namespace Biosweep.Grains.Studies;

/// <summary>Something wrong with the user's input.</summary>
/// <param name="Place">Where it is, such as <c>study.yaml:12</c>.</param>
/// <param name="Message">A sentence or two: what is wrong, and what to do.</param>
[GenerateSerializer, Immutable, Alias("problem")]
internal sealed record Problem([property: Id(0)] string Place, [property: Id(1)] string Message)
{
    public override string ToString() => Place.Length == 0 ? Message : $"{Place}: {Message}";
}

/// <summary>The input was refused, for all these reasons. A command ends with status 2.</summary>
internal sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(string place, string message)
        : this([new Problem(place, message)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
