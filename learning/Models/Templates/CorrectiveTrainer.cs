using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Templates;

/// <summary>The corrective method, a round at a time: misclassified training rows become templates of their own.</summary>
internal sealed class CorrectiveTrainer(Matrix rows, int[][] byClass, Workers workers)
{
    private readonly bool[] _isTemplate = new bool[rows.Rows];
    private Families? _families;
    private int _rounds;
    private bool _converged;

    /// <summary>The families after so many rounds, which must be no fewer than were last asked for.</summary>
    public Families After(int rounds)
    {
        _families ??= BuildFamilies();
        for (; _rounds < rounds && !_converged; _rounds++)
        {
            _converged = !PromoteMistakes(_families.ScoreDirections(rows, workers));
            _families = BuildFamilies();
        }

        return _families;
    }

    private bool PromoteMistakes(Matrix scores)
    {
        var any = false;
        for (var label = 0; label < byClass.Length; label++)
        {
            foreach (var row in byClass[label])
            {
                var own = scores.Row(row);
                if (!_isTemplate[row] && (RowMath.Largest(own) > own[label] || RowMath.Largest(own[..label]) == own[label]))
                {
                    any = _isTemplate[row] = true;
                }
            }
        }

        return any;
    }

    private Families BuildFamilies() => Families.FromGroups(rows, [.. byClass.Select(own =>
    {
        List<int[]> groups = [Array.FindAll(own, row => !_isTemplate[row])];
        foreach (var row in own)
        {
            if (_isTemplate[row])
            {
                groups.Add([row]);
            }
        }

        return groups.ToArray();
    })]);
}
