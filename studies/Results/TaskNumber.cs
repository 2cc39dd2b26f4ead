namespace Biosweep.Studies.Results;

/// <summary>Tasks as users number them, from 1.</summary>
internal static class TaskNumber
{
    /// <exception cref="InputException">There is no such task.</exception>
    public static int IndexOfTask(this ExperimentResults results, int number)
    {
        var tasks = results.Tasks.Select((known, i) => $"{i + 1} ({string.Join(" / ", known.Classes)})");
        return number >= 1 && number <= results.Tasks.Count
            ? number - 1
            : throw new InputException("--task", $"There is no task {number}. Choose from {string.Join(", ", tasks)}.");
    }
}
