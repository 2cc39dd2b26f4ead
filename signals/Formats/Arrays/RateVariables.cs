namespace Biosweep.Signals.Formats.Arrays;

/// <summary>Finds an array's rate among the small variables around it, by the names that people and devices give them.</summary>
internal sealed class RateVariables(VariableSet variables)
{
    public static readonly string[] RateNames =
    [
        "fs", "sr", "sf", "srate", "sfreq", "fsamp", "fsample", "samplerate", "samplingrate", "samplefreq", "samplingfreq",
        "samplefrequency", "samplingfrequency", "samprate", "sampfreq", "abtastrate", "abtastfrequenz", "frecuenciamuestreo",
        "frecuenciademuestreo", "frequenceechantillonnage", "frequenzacampionamento",
    ];

    // These could also describe a stimulus or a filter, so the user is told when one is used.
    private static readonly string[] VagueNames = ["rate", "freq", "frequency", "hz"];
    private static readonly string[] IntervalNames = ["dt", "isi", "interval", "sampleinterval", "samplinginterval"];

    private readonly ILookup<(string Scope, string Key), NumericVariable> _byName = variables.Arrays
        .Where(array => array is { Series.Length: 1, Length: <= Limits.Channels })
        .ToLookup(array => (array.Path.Scope, Plain(array.Path.Key)));

    /// <summary>Whether the variable is named as a rate, and so is no signal.</summary>
    public static bool IsRate(NumericVariable variable) =>
        variable.Length <= Limits.Channels && RateNames.Contains(Plain(variable.Path.Key));

    /// <summary>
    /// A rate for each series of the array, or null. The nearest statement wins: <c>fs_emg</c> before <c>fs</c>.
    /// </summary>
    public double[]? Of(NumericVariable array, ICollection<string> warnings)
    {
        var own = array.Path.Key;
        string[] ownNames = [.. RateNames.Concat(VagueNames).SelectMany(name => new[] { name + own, own + name })];
        foreach (var scope in Scopes(array.Path.Scope))
        {
            foreach (var names in (string[][])[own.Length > 0 ? ownNames : [], RateNames, IntervalNames, VagueNames])
            {
                var found = names.SelectMany(name => _byName[(scope, name)])
                    .Where(variable => variable != array && (variable.Length == 1 || variable.Length == array.Series.Length))
                    .Take(8)
                    .Select(variable => (variable.Path, Rates: RatesIn(variable, array.Series.Length)))
                    .ToArray();
                if (found is not [var (path, rates), ..])
                {
                    continue;
                }

                if (!rates.All(Limits.IsRate) || found.Any(other => !other.Rates.SequenceEqual(rates)))
                {
                    warnings.Add(
                        "The variables that seem to give the rate disagree, or hold no possible rate. They are not used.");
                    return null;
                }

                if (names == VagueNames || (names == IntervalNames && IntervalUnit(path) is null))
                {
                    warnings.Add(Sentence.Of(
                        $"The rate of {rates[0]:G6} Hz comes from the variable '{path.Key}'. Check that this is what it means."));
                }

                return rates;
            }
        }

        return null;
    }

    private static string Plain(string key) => key.Length > 2 && key.EndsWith("hz", StringComparison.Ordinal) ? key[..^2] : key;

    // The array's own structure, then each one around it, each followed by the usual names of a header within it.
    private static IEnumerable<string> Scopes(string scope)
    {
        for (var end = scope.Length; ; end = scope.LastIndexOf('.', Math.Max(0, end - 2)) + 1)
        {
            foreach (var header in (string[])["", "hdr.", "header.", "info.", "meta.", "params."])
            {
                yield return scope[..end] + header;
            }

            if (end <= 1)
            {
                yield break;
            }
        }
    }

    private double[] RatesIn(NumericVariable variable, int count)
    {
        var values = variable.ToDoubles();
        var perSecond = IntervalNames.Contains(variable.Path.Key) ? IntervalUnit(variable.Path) ?? 1 : (double?)null;
        return
        [
            .. Enumerable.Range(0, count).Select(i => values[i % values.Length]).Select(value => (perSecond / value) ?? value),
        ];
    }

    private double? IntervalUnit(VariablePath path) =>
        variables.Text(path.Scope, path.Key + "units", path.Key + "unit") is [var unit]
            ? TimeVector.PerSecond(unit.ToLowerInvariant())
            : null;
}
