using Biosweep.Learning;
using Biosweep.Learning.Statistics;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Evidence;

/// <summary>What one feature is like.</summary>
/// <param name="Name">Such as <c>sodp.q1</c>, after its channel if there are several.</param>
/// <param name="Table">The values of <see cref="FeatureSurvey.Rows"/>.</param>
/// <param name="Column">Its column there.</param>
/// <param name="ByClass">Its values in each class.</param>
/// <param name="BySite">The same for each of <see cref="FeatureSurvey.Sites"/>; null where a site lacks the class.</param>
/// <param name="Normality">Lilliefors' test in each class.</param>
/// <param name="Pairs">The rank-sum test of each pair of classes.</param>
internal sealed record FeatureSummary(
    string Name,
    Matrix Table,
    int Column,
    Quantiles?[] ByClass,
    Quantiles?[][] BySite,
    Significance?[] Normality,
    IReadOnlyList<PairTest> Pairs)
{
    /// <summary>Such as <c>MLII/</c>, or nothing with a single channel.</summary>
    public string Channel => Name[..(Name.LastIndexOf('/') + 1)];

    /// <summary>The name without its channel.</summary>
    public string Bare => Name[Channel.Length..];

    public string Set => Bare[..Bare.IndexOf('.')];

    /// <summary>The name without its channel and set.</summary>
    public string Short => Bare[(Set.Length + 1)..];

    public double LeastP => Pairs.Count == 0 ? 1 : Pairs.Min(pair => pair.RankSum.P);
}

/// <summary>Every feature of a study by class and site, with its screening tests.</summary>
/// <param name="Sites">The sites with rows. Where there are too many to draw, the last stands for all the smaller ones.</param>
/// <param name="Features">Each once, though sets may overlap.</param>
/// <param name="Rows">The plan's rows that it describes, ascending.</param>
/// <param name="Among">The number that those stand for: all but missed and extra beats, which lack features or a class.</param>
internal sealed record FeatureSurvey(IReadOnlyList<string> Sites, IReadOnlyList<FeatureSummary> Features, int[] Rows, int Among)
{
    private const int MostSites = 12;

    /// <summary>Sorting every column of more windows than this is slow, and neighbours add little to a description.</summary>
    private const int MostWindows = 50_000;

    /// <summary>Of other rows there may be more, in up to 32 MB.</summary>
    private const int MostRows = 120_000, MostValues = 1 << 22;

    private const int FewestOfClass = 2000;

    public static FeatureSurvey Of(FinishedExperiment experiment, IReadOnlyDictionary<string, ValueTable> tables, Workers workers)
    {
        var plan = experiment.Plan;
        var counts = plan.Rows.CountByClass(plan.Classes.Count, kind => kind.IsComplete);
        var described = Described(experiment, counts);
        var rows = Array.ConvertAll(described, row => plan.Rows[row]);
        var labels = Array.ConvertAll(rows, row => row.Class);
        var (sites, rowsOf) = Group(experiment.Submission, plan, rows);
        var table = ValueTable.Take([.. plan.Tables.Select(one => tables[one.Set])], described);
        var columns = plan.Tables.SelectMany(one => one.Columns).Index().DistinctBy(column => column.Item).ToList();

        var features = new FeatureSummary[columns.Count];
        workers.For(features.Length, i =>
        {
            // The column is gathered once, since every walk down a wide table misses the cache at each row.
            var (column, name) = columns[i];
            var values = table.TakeColumns([column]);
            var tests = Screening.Describe(new(values, labels, plan.Classes), 0);
            var byClass = Array.ConvertAll(tests.Sorted, Quantiles.OfSorted);
            var bySite = sites.Count == 1 ? [byClass] : Array.ConvertAll(rowsOf, site =>
                Array.ConvertAll(site, own => Quantiles.OfUnsorted(Array.ConvertAll(own, row => values.Values[row]))));
            features[i] = new(name, table, column, byClass, bySite, tests.Normality, tests.Pairs);
        });

        return new(sites, features, described, counts.Sum());
    }

    /// <summary>All the rows or, of very many, an even sample of each class.</summary>
    private static int[] Described(FinishedExperiment experiment, int[] counts)
    {
        var (rows, width) = (experiment.Plan.Rows, experiment.Plan.Tables.Sum(table => table.Columns.Count));
        var most = Math.Min(
            experiment.Submission.Study.Rows.Kind == RowKind.Window ? MostWindows : MostRows, MostValues / Math.Max(width, 1));
        var fewest = Math.Clamp(most / 2 / experiment.Plan.Classes.Count, 1, FewestOfClass);
        var all = counts.Sum();
        var wanted = Array.ConvertAll(counts, count => Math.Min(count, Math.Max(fewest, (long)count * most / all)));
        var (described, seen, taken) = (new List<int>(), new int[counts.Length], new long[counts.Length]);
        for (var row = 0; row < rows.Length; row++)
        {
            if (rows[row] is { IsComplete: true, Class: var label }
                && seen[label]++ == taken[label] * counts[label] / wanted[label])
            {
                described.Add(row);
                taken[label]++;
            }
        }

        return [.. described];
    }

    private static (List<string> Sites, int[][][] RowsOf) Group(Submission submission, SweepPlan plan, SweepRow[] described)
    {
        var all = plan.Recordings.GroupBy(used => submission.Recordings[used.Index].Site).ToList();
        var largest = all.Count <= MostSites ? all : all.OrderByDescending(site => site.Count()).Take(MostSites - 1);
        List<string> sites = [.. all.Intersect(largest).Select(site => site.Key)];
        int[] placeOf =
        [
            .. submission.Recordings.Select(recording => sites.IndexOf(recording.Site) is >= 0 and var at ? at : sites.Count),
        ];
        if (sites.Count < all.Count)
        {
            sites.Add($"{all.Count - sites.Count} other sites");
        }

        List<int>[][] rows = [.. sites.Select(_ => plan.Classes.Select(_ => new List<int>()).ToArray())];
        for (var row = 0; row < described.Length; row++)
        {
            rows[placeOf[described[row].Recording]][described[row].Class].Add(row);
        }

        return (sites, Array.ConvertAll(rows, site => Array.ConvertAll(site, own => own.ToArray())));
    }
}
