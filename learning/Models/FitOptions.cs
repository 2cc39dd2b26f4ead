namespace Biosweep.Learning.Models;

/// <summary>What every fit takes, whatever the model.</summary>
public sealed record FitOptions
{
    /// <summary>Every random choice follows from it.</summary>
    public ulong Seed { get; init; }

    /// <summary>If given, only the columns that differ between classes of the training rows at this level are used.</summary>
    public double? Screen { get; init; }

    /// <summary>Whether the rows are copies made for this fit, which steps may then overwrite and not copy again.</summary>
    internal bool OwnsRows { get; init; }

    /// <summary>The cores to use.</summary>
    public Workers Workers { get; init; } = Workers.Serial;

    /// <summary>Whether NaN stands for a blank, which is filled from the training rows. If not, it is refused.</summary>
    internal bool FillsBlanks { get; init; }
}
