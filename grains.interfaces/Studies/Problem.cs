namespace Biosweep.Grains.Studies;

/// <summary>Something wrong with the user's input.</summary>
/// <param name="Place">Where it is, such as <c>study.yaml:12</c>.</param>
/// <param name="Message">A sentence or two: what is wrong, and what to do.</param>
internal sealed record Problem(string Place, string Message)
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

/// <summary>The input was sound, but the work could not be done. A command ends with status 1.</summary>
internal sealed class StudyFailedException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public StudyFailedException(string message)
        : this([new Problem("", message)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
