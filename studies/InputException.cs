namespace Biosweep.Studies;

/// <summary>The input was refused, for all these reasons. A command ends with status 2.</summary>
internal sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(string place, string message)
        : this([new Problem(place, message)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
