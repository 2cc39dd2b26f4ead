namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>Makes an array with a value for each beat.</summary>
internal static class PerBeat
{
    public static double[] Of(int beats, Func<int, double> value)
    {
        var column = new double[beats];
        for (var beat = 0; beat < beats; beat++)
        {
            column[beat] = value(beat);
        }

        return column;
    }
}
