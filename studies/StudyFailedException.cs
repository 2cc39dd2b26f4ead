namespace Biosweep.Studies;

/// <summary>The input was sound, but the work could not be done. A command ends with status 1.</summary>
internal sealed class StudyFailedException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public StudyFailedException(string message)
        : this([new Problem("", message)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
