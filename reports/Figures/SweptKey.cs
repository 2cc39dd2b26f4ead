using Biosweep.Learning.Models;
using Biosweep.Reports.Plots;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Figures;

/// <summary>Something that trials may differ in: a key of the signal, or a parameter of a model.</summary>
/// <param name="Name">As the study file has it.</param>
/// <param name="At">A trial's value, if it has one.</param>
internal sealed record SweptKey(string Name, Func<Trial, Setting?> At)
{
    private const int MostWords = 12;

    public static IEnumerable<SweptKey> OfSignal(ExperimentResults results) =>
        from name in results.Experiment.Submission.Study.Sweep?.Keys ?? []
        select new SweptKey(name, trial => TrialSettings.OfSignal(trial).First(setting => setting.Name == name));

    public static IEnumerable<SweptKey> OfModel(string model) =>
        from parameter in ModelCatalogue.Find(model)?.Parameters ?? []
        select new SweptKey(parameter.Name, trial => parameter.At(trial.Point));

    public string? TextOf(TrialResults trial) => At(trial.Trial)?.Text;

    /// <summary>An axis with these trials' values, and each one's place on it; NaN where there is no room for it.</summary>
    public (Scale Scale, Func<TrialResults, double> PlaceOf) Axis(List<TrialResults> trials)
    {
        var title = Name switch
        {
            "k" => "k (neighbours)",
            "spread" => "spread (standard deviations)",
            "cluster_size" => "cluster_size (rows for each template)",
            "hidden" => "hidden (units)",
            "min_leaf" => "min_leaf (rows)",
            "window" => "window (s)",
            "band" or "resample" => $"{Name} (Hz)",
            _ => Name,
        };
        if (trials.Exists(trial => At(trial.Trial)?.Number is null))
        {
            List<string> words = [.. trials.Select(Word).Distinct().Take(MostWords)];
            return (Scale.Names(title, words), trial => words.IndexOf(Word(trial)) is >= 0 and var place ? place : double.NaN);
        }

        double[] values = [.. trials.Select(Number).Distinct().Order()];
        var logarithmic = values[0] > 0 && values[^1] >= 10 * values[0] && values[values.Length / 2] < values[^1] / 2.2;
        var scale = Scale.Around(logarithmic ? $"{title}, log scale" : title, values.Select(Place), room: 0.06);
        Tick[] ticks = [.. values.Select(value => new Tick(Place(value), Lettering.Number(value)))];
        return (scale with { Ticks = ticks }, trial => Place(Number(trial)));

        string Word(TrialResults trial) => TextOf(trial) ?? "not set";

        double Number(TrialResults trial) => At(trial.Trial)?.Number ?? 0;

        double Place(double value) => logarithmic ? Math.Log10(value) : value;
    }
}
