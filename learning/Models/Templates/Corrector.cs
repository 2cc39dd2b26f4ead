using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Templates;

/// <summary>The corrective method, a round at a time: misclassified training rows become templates of their own.</summary>
internal sealed class Corrector(Matrix rows, int[][] byClass, Workers workers)
{
    private readonly bool[] _apart = new bool[rows.Rows];
    private Families? _families;
    private int _rounds;
    private bool _settled;

    /// <summary>The families after so many rounds, which must be no fewer than were last asked for.</summary>
    public Families After(int rounds)
    {
        _families ??= Gather();
        for (; _rounds < rounds && !_settled; _rounds++)
        {
            _settled = !SetApartMistakes(_families.ScoreDirections(rows, workers));
            _families = Gather();
        }

        return _families;
    }

    private bool SetApartMistakes(Matrix scores)
    {
        var any = false;
        for (var label = 0; label < byClass.Length; label++)
        {
            foreach (var row in byClass[label])
            {
                var own = scores.Row(row);
                if (!_apart[row] && (RowMath.Largest(own) > own[label] || RowMath.Largest(own[..label]) == own[label]))
                {
                    any = _apart[row] = true;
                }
            }
        }

        return any;
    }

    private Families Gather() => Families.FromGroups(rows, [.. byClass.Select(own =>
    {
        List<int[]> groups = [Array.FindAll(own, row => !_apart[row])];
        foreach (var row in own)
        {
            if (_apart[row])
            {
                groups.Add([row]);
            }
        }

        return groups.ToArray();
    })]);
}
