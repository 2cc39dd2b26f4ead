using Biosweep.Learning.Kernels;
using Biosweep.Learning.Steps;

namespace Biosweep.Studies.Planning;

/// <summary>A table whose rows are standardised within their groups as they are taken.</summary>
/// <param name="plain">Finite rows.</param>
/// <param name="groups">Each row's group, as a number from 0. Numbers may be skipped.</param>
internal sealed class NormalisedTable(ValueTable plain, int[] groups) : ValueTable(plain.Columns)
{
    private readonly Group[] _groups = Array.ConvertAll(Indexes.ByGroup(groups), rows => new Group(rows));

    public override void CopyTo(ReadOnlySpan<int> rows, Span<double> target, int stride)
    {
        plain.CopyTo(rows, target, stride);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = target.Slice(i * stride, Columns);
            _groups[groups[rows[i]]].ScaleIn(plain).Apply(row, row);
        }
    }

    private sealed class Group(int[] rows)
    {
        private readonly Lock _gate = new();
        private Standardiser? _scale;

        public Standardiser ScaleIn(ValueTable table) => Volatile.Read(ref _scale) ?? Fit(table);

        private Standardiser Fit(ValueTable table)
        {
            lock (_gate)
            {
                if (_scale is null)
                {
                    var values = Take([table], rows);
                    Step.RequireFinite(values);
                    _scale = Standardiser.Fit(values);
                }

                return _scale;
            }
        }
    }
}
