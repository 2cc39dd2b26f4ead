using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Results;

/// <summary>Each subject's own score, and how balanced accuracy varies between subjects.</summary>
/// <param name="Subjects">By site and code.</param>
internal sealed record SubjectScores(IReadOnlyList<SubjectScore> Subjects)
{
    /// <summary>With fewer rows than this for everyone, a subject's score is little more than right or wrong.</summary>
    public const int ManyRows = 10;

    public double Mean => Subjects.Average(subject => subject.BalancedAccuracy);

    /// <summary>The sample standard deviation; null for one subject.</summary>
    public double? Deviation => Subjects.Count > 1 && Mean is var mean
        ? Math.Sqrt(Subjects.Sum(subject => Math.Pow(subject.BalancedAccuracy - mean, 2)) / (Subjects.Count - 1))
        : null;

    public SubjectScore Worst => Subjects.MinBy(subject => subject.BalancedAccuracy)!;

    public SubjectScore Best => Subjects.MaxBy(subject => subject.BalancedAccuracy)!;

    /// <summary>Null unless a subject has many rows.</summary>
    public static SubjectScores? Of(ScoredRows rows, TestedRows tested, Cohort cohort)
    {
        var bySubject = tested.CountBy(cohort.SubjectOf, rows).ToList();
        var recordings = cohort.Recordings.Index().DistinctBy(one =>
            cohort.SubjectOf[one.Index]).Select(one => one.Item).ToList();
        return !bySubject.Exists(own => own.Counts.Total >= ManyRows) ? null : new(
            bySubject.ConvertAll(own => new SubjectScore(recordings[own.Group].Site, recordings[own.Group].Subject, own.Counts)));
    }
}

internal sealed record SubjectScore(string Site, string Subject, ConfusionMatrix Confusion)
{
    /// <summary>Over the classes that the subject has.</summary>
    public double BalancedAccuracy => Confusion.BalancedAccuracy ?? 0;
}
