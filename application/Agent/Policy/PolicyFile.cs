using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.StudyFiles.Yaml;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Agent.Policy;

/// <summary>A <see cref="SitePolicy"/> as the YAML file that the site edits.</summary>
internal static class PolicyFile
{
    private const double Unlimited = 1e9;

    private static readonly SitePolicy Usual = new();

    private static readonly Parameter Sets =
        new("sets", "The feature sets allowed. `shape` is the samples themselves, and is left out.");
    private static readonly Parameter Window = Parameter.Real(
        "shortest_window", "Seconds in the shortest window, beat window, event or crop.", 0, Unlimited, Usual.ShortestWindow);
    private static readonly Parameter Overlap = Parameter.Real(
        "most_overlap", "The share of a window that the next one may repeat.", 0, 1, Usual.MostOverlap);
    private static readonly Parameter Preparations = Parameter.Whole(
        "most_preparations", "Over all studies: the ways of cropping, filtering and cutting a recording.", 1, (int)Unlimited,
        Usual.MostPreparations);
    private static readonly Parameter Cuts = Parameter.Real(
        "most_cuts_per_second", "Over all studies: the places where rows begin or end, counted anew for each crop and filter.",
        0, Unlimited, Usual.MostCutsPerSecond);
    private static readonly Parameter EcgCuts = Parameter.Real(
        "most_ecg_cuts_per_second", "The same for an ECG, whose waves are slower.", 0, Unlimited, Usual.MostEcgCutsPerSecond);
    private static readonly Parameter Values = Parameter.Real(
        "most_values_per_sample", "Over all studies: the features sent for each sample.", 0, Unlimited,
        Usual.MostValuesPerSample);

    private static readonly Parameter[] Limits = [Window, Overlap, Preparations, Cuts, EcgCuts, Values];

    /// <summary>Writes the default policy, unless the file exists.</summary>
    public static void Draft(string path) => OutputFile.TryCreate(
        path,
        "# What studies may ask of this site's recordings. A change holds from the next request.\n"
        + $"\n# {Sets.Summary}\n{Sets.Name}: [{string.Join(", ", Usual.Sets)}]\n"
        + string.Concat(Limits.Select(key => Sentence.Of($"\n# {key.Summary}\n{key.Name}: {key.Default!.Number}\n"))));

    /// <summary>A key that is left out has its default.</summary>
    /// <exception cref="InputException">
    /// The file is missing or wrong. The defaults might allow more than the site meant.
    /// </exception>
    public static SitePolicy Read(string path)
    {
        var (faults, problems) = (new FileProblems(path), new List<Problem>());
        var text = File.Exists(path) ? File.ReadAllText(path) : throw new InputException(path, "There is no such policy file.");
        var section = new StudySection(YamlTree.Parse(text, faults), "the policy", [Sets, .. Limits], faults);
        var sets = section.Texts(Sets.Name);
        foreach (var unknown in (sets ?? []).Where(set => FeatureSets.Find(set.Text) is null))
        {
            var hint = Spelling.Hint(unknown.Text, FeatureSets.All.Select(set => set.Name));
            faults.Add(unknown.Line, $"There is no feature set {unknown.Shown}. {hint}");
        }

        var policy = new SitePolicy
        {
            Sets = sets?.Select(set => set.Text).ToList() ?? Usual.Sets,
            ShortestWindow = Number(Window),
            MostOverlap = Number(Overlap),
            MostPreparations = (int)Number(Preparations),
            MostCutsPerSecond = Number(Cuts),
            MostEcgCutsPerSecond = Number(EcgCuts),
            MostValuesPerSample = Number(Values),
        };
        faults.CopyTo(problems);
        return problems.Count == 0 ? policy : throw new InputException(problems);

        double Number(Parameter key) => section.Number(key.Name, key.Default!.Number)!.Value;
    }
}
