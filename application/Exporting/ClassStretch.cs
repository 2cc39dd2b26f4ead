using Biosweep.Signals.Filters;

namespace Biosweep.Application.Exporting;

/// <summary>Successive windows of a file that were given one class. Times are in seconds.</summary>
internal sealed record ClassStretch(string Path, double Start, double End, int Class, int Windows)
{
    /// <summary>A file's stretches in order. Where windows overlap, two stretches meet in the middle of the overlap.</summary>
    public static List<ClassStretch> Of(FilePrediction file, SignalRecipe signal)
    {
        var (stretches, window) = (new List<ClassStretch>(), signal.Window!.Value);
        var step = signal.Step ?? window;
        for (var row = 0; row < file.Rows.Count; row++)
        {
            var start = file.Rows[row].Seconds;
            var own = new ClassStretch(file.Path, start, Math.Round(start + window, 6), file.ClassOf(row), Windows: 1);
            var follows = row > 0 && start - file.Rows[row - 1].Seconds < 1.5 * step;
            if (follows && stretches[^1].Class == own.Class)
            {
                stretches[^1] = stretches[^1] with { End = own.End, Windows = stretches[^1].Windows + 1 };
                continue;
            }

            if (row > 0 && stretches[^1].End > start)
            {
                own = own with { Start = Math.Round((stretches[^1].End + start) / 2, 6) };
                stretches[^1] = stretches[^1] with { End = own.Start };
            }

            stretches.Add(own);
        }

        return stretches;
    }
}
