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

    /// <summary>The values in the table of one choice of features, 16 GB, which a model is given as one array.</summary>
    public const long TableValues = 2_000_000_000;

    /// <summary>The rows of all the ways of preparing the signal, whose places a plan stores in at most 2 GB.</summary>
    public const int Rows = 60_000_000;

    public const double HighestFrequency = 1e6;

    /// <summary>Why a choice of features is too large with so many rows in each of so many variants, or null.</summary>
    public static string? TableFault(string features, double rows, int width, int variants)
    {
        const string Advice = "Use a longer `step`, a `duration`, `per_class`, or fewer channels.";
        return rows * width > TableValues
            ? Sentence.Of($"The table of {features} would have {rows:N0} rows of {width:N0} values, which is "
                + $"{8e-9 * rows * width:0.0} GB, and the limit is {8e-9 * TableValues:0} GB. {Advice}")
            : rows * variants > Rows
            ? Sentence.Of($"The study would have {rows * variants:N0} rows, and the limit is {Rows:N0}. {Advice}")
            : null;
    }
}
