namespace Biosweep.Studies;

/// <summary>Limits on a study file, far above what people write, so that a wrong one is refused at once.</summary>
internal static class StudyLimits
{
    public const int Bytes = 256 * 1024;

    public const int Depth = 16;

    /// <summary>Keys and values, an alias counting as all that it stands for.</summary>
    public const int Values = 50_000;

    /// <summary>Characters of text, an alias counting as all that it stands for.</summary>
    public const int Characters = 4 * Bytes;

    /// <summary>Feature choices times the points of every model's grid.</summary>
    public const int Trials = 10_000;

    public const int Classes = 100;

    /// <summary>Ways of preparing the signal, each of which computes every feature again.</summary>
    public const int Variants = 64;

    /// <summary>The values in one feature set's table, which is stored in at most 2 GB.</summary>
    public const long TableValues = 268_000_000;

    public const double HighestFrequency = 1e6;
}
