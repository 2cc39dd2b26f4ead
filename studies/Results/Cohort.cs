using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Studies.Results;

/// <summary>Who an experiment's rows came from: its subjects and sites, numbered, and each recording's rows by class.</summary>
internal sealed class Cohort
{
    public Cohort(Submission submission, SweepPlan plan)
    {
        Recordings = submission.Recordings;
        (SubjectOf, SiteOf, RowsOf) = (new int[Recordings.Count], new int[Recordings.Count], new int[Recordings.Count][]);
        var (subjects, sites) = (new List<string>(), new List<string>());
        var known = new Dictionary<string, int>();
        for (var i = 0; i < Recordings.Count; i++)
        {
            var (site, subject) = (Recordings[i].Site, Recordings[i].Subject);
            if ((SiteOf[i] = sites.LastIndexOf(site)) < 0)
            {
                SiteOf[i] = sites.Count;
                sites.Add(site);
            }

            // A code means something only within its site.
            if (!known.TryGetValue($"{SiteOf[i]}/{subject}", out SubjectOf[i]))
            {
                known[$"{SiteOf[i]}/{subject}"] = SubjectOf[i] = subjects.Count;
                subjects.Add($"{site}/{subject}");
            }

            RowsOf[i] = new int[plan.Classes.Count];
        }

        (Subjects, Sites) = (subjects, sites);
        foreach (var (kind, rows) in plan.Rows.CountByKind().Index())
        {
            if (plan.Rows.Kinds[kind] is { IsExtra: false } row)
            {
                RowsOf[row.Recording][row.Class] += rows;
            }
        }

        Used = [.. plan.Recordings.Where(recording => RowsOf[recording.Index].AsSpan().ContainsAnyExcept(0))];
    }

    /// <summary>Every recording that was submitted. The arrays below have an entry for each.</summary>
    public IReadOnlyList<PinnedRecording> Recordings { get; }

    /// <summary>The recordings that have a row.</summary>
    public IReadOnlyList<UsedRecording> Used { get; }

    public IReadOnlyList<string> Subjects { get; }

    public IReadOnlyList<string> Sites { get; }

    public int[] SubjectOf { get; }

    public int[] SiteOf { get; }

    /// <summary>A recording's number of rows in each of the plan's classes.</summary>
    public int[][] RowsOf { get; }

    /// <summary>Whether classes belong to recordings, and not to the beats in them.</summary>
    public bool RecordingsHaveOneClass => Array.TrueForAll(RowsOf, rows => rows.Length - rows.AsSpan().Count(0) <= 1);

    /// <summary>A file's name, with its site where there are several.</summary>
    public string NameOf(string site, string file) => Sites.Count == 1 && Sites[0] == site ? file : $"{site}/{file}";

    public string NameOf(UsedRecording recording) => NameOf(Recordings[recording.Index].Site, Recordings[recording.Index].File);

    /// <summary>The size of so many rows from these recordings, which may repeat.</summary>
    public DataSize SizeOf(int rows, IEnumerable<int> used)
    {
        var (recordings, subjects, sites) = (new bool[Recordings.Count], new bool[Subjects.Count], new bool[Sites.Count]);
        foreach (var recording in used)
        {
            recordings[recording] = subjects[SubjectOf[recording]] = sites[SiteOf[recording]] = true;
        }

        return new(rows, Count(recordings), Count(subjects), Count(sites));

        static int Count(bool[] marks) => marks.AsSpan().Count(true);
    }
}
