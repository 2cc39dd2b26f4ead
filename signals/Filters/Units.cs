namespace Biosweep.Signals.Filters;

/// <summary>Brings the many spellings of a voltage to millivolts.</summary>
internal static class Units
{
    /// <summary>
    /// The unit that prepared samples have, and the factor that takes them there. Voltages give <c>mV</c>, other units
    /// stay as they are, and a blank or garbled one gives null.
    /// </summary>
    public static (string? Unit, double Factor) Normalise(string? unit)
    {
        var text = unit?.Trim().Trim('(', ')', '[', ']').Trim();
        if (string.IsNullOrEmpty(text) || text.Any(c => char.IsControl(c) || c is '\uFFFD' or '?'))
        {
            return (null, 1);
        }

        // No body gives megavolts, so MV is a header in capitals.
        return text.ToLowerInvariant() switch
        {
            "v" or "volt" or "volts" => ("mV", 1e3),
            "mv" or "mvolt" or "mvolts" or "millivolt" or "millivolts" => ("mV", 1),
            "uv" or "\u00B5v" or "\u03BCv" or "uvolt" or "uvolts" or "microv" or "microvolt" or "microvolts" => ("mV", 1e-3),
            "nv" or "nanovolt" or "nanovolts" => ("mV", 1e-6),
            "-" or "n/a" or "none" or "unknown" => (null, 1),
            _ => (text, 1),
        };
    }
}
