using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Results;

/// <summary>A subject who holds most of a class's test rows, so that the class's figures are largely theirs.</summary>
/// <param name="Class">An index into the task's classes.</param>
/// <param name="Own">The subject's counts.</param>
/// <param name="Others">The counts of all the other subjects.</param>
internal sealed record DominantSubject(int Class, SubjectScore Own, ConfusionMatrix Others)
{
    /// <summary>Among fewer subjects, one holds half of a class by ordinary variation.</summary>
    private const int FewestSubjects = 5;

    /// <summary>The subject's share of the class's test rows.</summary>
    public double Share => (double)Own.Confusion.Rows(Class) / (Own.Confusion.Rows(Class) + Others.Rows(Class));

    /// <summary>None where each subject has one class, since the warning of a small class then says all.</summary>
    public static List<DominantSubject> Find(SubjectScores scores)
    {
        var (subjects, labels) = (scores.Subjects, Enumerable.Range(0, scores.Subjects[0].Confusion.Classes));
        if (subjects.Count < FewestSubjects || subjects.All(one => labels.Count(label => one.Confusion.Rows(label) > 0) <= 1))
        {
            return [];
        }

        return
        [
            .. from label in labels
               let most = subjects.MaxBy(one => one.Confusion.Rows(label))
               where most.Confusion.Rows(label) >= SubjectScores.ManyRows
               where 2L * most.Confusion.Rows(label) > subjects.Sum(one => one.Confusion.Rows(label))
               let others = subjects.Where(one => one != most).Select(one => one.Confusion)
               select new DominantSubject(label, most, others.Aggregate((a, b) => a.Plus(b))),
        ];
    }
}
