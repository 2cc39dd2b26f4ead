using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Statistics;
using Biosweep.Studies.Results;

namespace Biosweep.Studies.Comparing;

/// <summary>Tests the differences between results on the same subjects.</summary>
internal static class PairedComparison
{
    /// <summary>Among more, every pair would be too many to read, and the correction would leave little to find.</summary>
    private const int MostInAllPairs = 5;

    /// <summary>Null if the metric has nothing under it, as the AUC of one class has.</summary>
    public static Comparison? Of(IReadOnlyList<Candidate> candidates, Metric metric, IReadOnlyList<string> classes)
    {
        var influences = candidates.Select(one => Influence.Of(one.Rows, metric)).OfType<Influence>().ToList();
        if (influences.Count < candidates.Count)
        {
            return null;
        }

        var pairs = Pairs(candidates).ToList();
        var tests = pairs.ConvertAll(pair => PairedDifference.Of(influences[pair.First], influences[pair.Second]));
        var corrected = Holm.Correct(tests.ConvertAll(test => test.P));
        return new(
            metric.Name,
            classes,
            influences[0].Subjects.Length,
            [.. candidates.Select(one => ResultOf(one, metric))],
            [.. pairs.Select((pair, i) => Describe(candidates[pair.First], candidates[pair.Second], tests[i], corrected[i]))])
        {
            Warnings = candidates.Where(one => one.IsOptimistic).Select(one => one.Name).ToList() is [_, ..] lucky
                ? [new("optimistic", $"For {Wording.Few(lucky)}, the best trial was picked on the test rows, which favours "
                    + "whichever had more trials. Remove `select: none` for a comparison to quote.")]
                : [],
        };

        ComparedPair Describe(Candidate first, Candidate second, PairedDifference test, double correctedP) => new(
            first.Name, second.Name, second.Beyond(first), test.Value, test.Interval(), test.P,
            test.Interval(PairedDifference.Level / pairs.Count), correctedP);
    }

    // Where one has all the other's sets, it comes second, so that the difference is what adding sets does.
    private static IEnumerable<(int First, int Second)> Pairs(IReadOnlyList<Candidate> candidates) =>
        from first in Enumerable.Range(0, candidates.Count)
        from second in Enumerable.Range(first + 1, candidates.Count - first - 1)
        let removes = candidates[first].Beyond(candidates[second]) is not null
        where candidates.Count <= MostInAllPairs || first == 0 || removes
            || candidates[second].Beyond(candidates[first]) is not null
        select removes ? (second, first) : (first, second);

    private static ComparedResult ResultOf(Candidate candidate, Metric metric)
    {
        var score = new Uncertainty(candidate.Study, Workers.AllCores()).WithIntervals(candidate.Rows);
        return new(
            candidate.Name,
            candidate.Study.Name,
            [.. candidate.IsOptimistic ? ["optimistic"] : Array.Empty<string>(), .. Caveats.Labels(candidate.Study)],
            candidate.Rows.Labels.Length,
            metric.Of(score)!.Value,
            metric.IntervalOf(score));
    }
}
