using Biosweep.Signals.Features;

namespace Biosweep.Studies.Rows;

/// <summary>
/// Makes a row of each annotated beat that the detector missed, so that it is stored, split and counted like any other. Such a
/// row has a time and a symbol but no sample. Its features are zeros that nothing learns from.
/// </summary>
internal static class MissedBeats
{
    public const int NoSample = -1;

    public static FeatureTable AddTo(FeatureTable table, FeatureRecipe recipe)
    {
        if (table.MissedBeats is not { Count: > 0 } missed)
        {
            return table;
        }

        RowOrigin[] rows =
            [.. table.Rows.Concat(missed.Select(beat => beat with { Sample = NoSample })).OrderBy(row => row.Seconds)];
        return table with { Rows = rows, Blocks = [.. table.Blocks.Select(Spread)] };

        FeatureBlock Spread(FeatureBlock block)
        {
            var width = block.Names.Count * recipe.Channels.Count;
            var values = new double[rows.Length * width];
            for (int row = 0, found = 0; row < rows.Length; row++)
            {
                if (rows[row].Sample != NoSample)
                {
                    block.Values.Span.Slice(found++ * width, width).CopyTo(values.AsSpan(row * width));
                }
            }

            return block with { Values = values };
        }
    }
}
