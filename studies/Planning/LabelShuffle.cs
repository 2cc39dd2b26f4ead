using Biosweep.Learning;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Planning;

/// <summary>
/// Shuffles a task's labels among the largest units that have one class, since rows of one unit are not independent. Subjects of
/// one class trade classes. Within any other subject, recordings or events do. The beats of a recording with several classes keep
/// the sequence of their labels, which starts at a random beat and wraps round.
/// </summary>
internal sealed class LabelShuffle
{
    private const int Mixed = -1;

    /// <summary>The place of shuffling among the uses of the seed; tasks count theirs up from 0, and resampling has −1.</summary>
    private const int SeedPlace = -2;

    private readonly Submission _submission;
    private readonly SweepPlan _plan;
    private readonly int _task;
    private readonly SweepRows[] _rows;

    // A part is a recording or an event. It is the same in every variant of the signal, and so gets the same label in each.
    private readonly List<Part> _parts;
    private readonly Trade _subjects;
    private readonly Trade _withinSubjects;

    public LabelShuffle(Submission submission, SweepPlan plan, int task)
    {
        (_submission, _plan, _task, _rows) = (submission, plan, task, [.. plan.Variants.Select(own => own.Rows)]);
        _parts = Parts();
        var isUniform = _parts.GroupBy(part => part.Subject, (_, own) => own.ToArray())
            .ToLookup(own => own.All(part => part.Class == own[0].Class && part.Class != Mixed));
        _subjects = Trade.Of(isUniform[true], _ => "");
        _withinSubjects = Trade.Of(
            isUniform[false].SelectMany(own => own).Where(part => part.Class != Mixed).Select(part => new[] { part }),
            unit => unit[0].Subject);
    }

    private Study Study => _submission.Study;

    private IReadOnlyList<int> Classes => _plan.Tasks[_task].Classes;

    /// <summary>What is shuffled, to finish the sentence "Labels were shuffled …".</summary>
    public string Description
    {
        get
        {
            var (parts, rule) = (Study.Events is null ? "recordings" : "events", Study.Split);
            var stratum = rule.Test is null ? rule.By : "side of the split";
            return Wording.Few(new[]
            {
                !_subjects.Changes ? null : _subjects.IsStratified ? $"among the subjects of each {stratum}" : "among subjects",
                !_withinSubjects.Changes ? null
                    : $"among the {parts} of each subject{(_withinSubjects.IsStratified ? $" and {stratum}" : "")}",
                _parts.TrueForAll(part => part.Class != Mixed) ? null
                    : $"by a circular shift along each recording's {Study.Rows.Noun}s",
            }.OfType<string>());
        }
    }

    /// <summary>
    /// The plan with the labels of a numbered permutation. The task's splits are made anew, since dealing goes by the labels.
    /// </summary>
    public SweepPlan Apply(int permutation)
    {
        var rows = Shuffle(Rng.SeedFor(Rng.SeedFor(Rng.SeedFor(unchecked((ulong)Study.Seed), SeedPlace), _task), permutation));
        var plans = _plan.Variants.Zip(rows, TaskPlanner.Replan(Study, DesignsOf(rows), Classes))
            .Select(own => own.First with
            {
                Rows = own.Second,
                Tasks = [.. own.First.Tasks.Select((task, i) => i == _task ? own.Third : task)],
            })
            .ToList();
        return plans[0] with { Others = plans.Count > 1 ? plans[1..] : null };
    }

    private SweepDesign[] DesignsOf(SweepRows[] rows) =>
        Array.ConvertAll(rows, own => new SweepDesign(Study, _submission.Recordings, own));

    private SweepRows[] Shuffle(ulong seed)
    {
        var (rng, shuffled) = (new Rng(seed), Array.ConvertAll(_rows, own => own.ToArray()));
        foreach (var block in _subjects.Blocks.Concat(_withinSubjects.Blocks))
        {
            var classes = Array.ConvertAll(block, unit => unit[0].Class);
            rng.Shuffle(classes);
            foreach (var (part, label) in block.Zip(classes).SelectMany(unit => unit.First, (unit, part) => (part, unit.Second)))
            {
                foreach (var (own, rows) in shuffled.Zip(part.Rows))
                {
                    rows.ForEach(row => own[row] = own[row] with { Class = label });
                }
            }
        }

        foreach (var part in _parts.Where(part => part.Class == Mixed))
        {
            var turn = rng.NextDouble();
            foreach (var (before, after, rows) in _rows.Zip(shuffled, part.Rows))
            {
                var beats = rows.FindAll(row => before[row].IsComplete);
                for (int i = 0, shift = (int)(turn * beats.Count); i < beats.Count; i++)
                {
                    after[beats[i]] = before[beats[i]] with { Class = before[beats[(i + shift) % beats.Count]].Class };
                }
            }
        }

        return Array.ConvertAll(shuffled, own => SweepRows.Of(own));
    }

    private List<Part> Parts()
    {
        var parts = new OrderedDictionary<(int, int, string?), Part>();
        foreach (var (variant, design) in DesignsOf(_rows).Index())
        {
            var chosen = design.RowsOf(Classes);
            var layout = design.LayoutOf(Classes, chosen);
            for (var i = 0; i < chosen.Length; i++)
            {
                var (recording, label, origin) = _rows[variant][chosen[i]];
                var key = (recording, origin.Occurrence, origin.Occurrence > 0 ? origin.Symbol : null);
                if (!parts.TryGetValue(key, out var part))
                {
                    var (_, subject, value) = layout.Info[layout.Recordings[i]];
                    var stratum = Study.Split.Test is { } tested ? $"{tested.Contains(value)}" : value;
                    parts[key] = part = new(subject, stratum, Array.ConvertAll(_rows, _ => new List<int>())) { Class = label };
                }

                part.Rows[variant].Add(chosen[i]);
                part.Class = part.Class == label ? label : Mixed;
            }
        }

        return [.. parts.Values];
    }

    /// <summary>A recording or an event, with its value of the split's column and its rows in each variant.</summary>
    private sealed record Part(string Subject, string Stratum, List<int>[] Rows)
    {
        public int Class { get; set; }
    }

    /// <summary>Blocks of units that trade classes, each unit being some parts of one class.</summary>
    private sealed record Trade(List<Part[][]> Blocks, bool IsStratified)
    {
        public bool Changes => Blocks.Exists(HasSeveralClasses);

        // Keeping to the split's column leaves each fold or site its own mix of classes, as in the real study. Where most of its
        // values have one class, as when each is a subject, that would leave nothing to shuffle.
        public static Trade Of(IEnumerable<Part[]> units, Func<Part[], string> blockOf)
        {
            List<Part[][]> loose = [.. units.GroupBy(blockOf, (_, block) => block.ToArray())];
            List<Part[][]> strict = [.. loose.SelectMany(block => block.GroupBy(StratumOf, (_, own) => own.ToArray()))];
            var isStratified = strict.Count > loose.Count
                && 2 * strict.Where(HasSeveralClasses).Sum(block => block.Length) > loose.Sum(block => block.Length);
            return new(isStratified ? strict : loose, isStratified);

            static string StratumOf(Part[] unit) =>
                string.Join('\n', unit.Select(part => part.Stratum).Distinct().Order(StringComparer.Ordinal));
        }

        private static bool HasSeveralClasses(Part[][] block) => block.Any(unit => unit[0].Class != block[0][0].Class);
    }
}
