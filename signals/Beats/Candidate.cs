using System.Numerics.Tensors;

namespace Biosweep.Signals.Beats;

/// <summary>A hump of a lead's envelope, and the evidence on whether it is a QRS complex.</summary>
internal sealed class Candidate
{
    /// <summary>A hump is the highest point within this many seconds.</summary>
    private const double Isolation = 0.15;

    /// <summary>
    /// How far from the hump's top the apex may lie. Half the isolation at most, so that apexes keep their order.
    /// </summary>
    private const double ApexSeconds = 0.07;

    private const double TWaveSeconds = 0.42;
    private const double PWaveSeconds = 0.3;

    private readonly int _top;
    private readonly double _noise;

    /// <summary>The log of how much taller a hump just before is, whose T wave this may be; 0 if there is none.</summary>
    private double _afterTaller;

    /// <summary>The same for a hump just after, whose P wave this may be.</summary>
    private double _beforeTaller;

    private Candidate(Lead lead, int top)
    {
        _top = top;
        _noise = Window.Quantile(Window.Around(lead.Envelope, top, lead.Count(0.75)), 0.4, lead.Count(0.025));
        Height = lead.Envelope[top];
        Second = lead.SecondOf(top);

        var reach = lead.Count(ApexSeconds);
        Apex = top;
        for (var i = Math.Max(0, top - reach); i <= Math.Min(lead.Shape.Length - 1, top + reach); i++)
        {
            Apex = Math.Abs(lead.Shape[i]) > Math.Abs(lead.Shape[Apex]) ? i : Apex;
        }
    }

    /// <summary>The sample of the largest deflection, which is where the reference databases mark a beat.</summary>
    public int Apex { get; }

    public int Second { get; }

    public double Height { get; }

    /// <summary>The correlation with the large complexes nearby that it most resembles.</summary>
    public double Likeness { get; private set; }

    /// <summary>Every hump that is not negligible, in order of time.</summary>
    public static List<Candidate> FindAll(Lead lead, Background background)
    {
        var (envelope, reach) = (lead.Envelope, lead.Count(Isolation));
        var found = new List<Candidate>();
        for (var i = 1; i < envelope.Length - 1; i++)
        {
            if (envelope[i] > envelope[i - 1] && envelope[i] >= envelope[i + 1]
                && envelope[i] > 0.03 * background.Peaks[lead.SecondOf(i)]
                && envelope[i] == TensorPrimitives.Max(Window.Around(envelope, i, reach)))
            {
                found.Add(new(lead, i));
                i += reach;
            }
        }

        WeighNeighbours(found, lead);
        var large = found.FindAll(c => c.Height > 0.6 * background.Peaks[c.Second] && c._afterTaller + c._beforeTaller < 0.5);
        var examples = new Examples(lead, large.ConvertAll(c => c.Apex));
        found.ForEach(c => c.Likeness = examples.LikenessAt(c.Apex));
        return found;
    }

    /// <summary>
    /// Above 0 if it looks more like a beat than not, where a typical complex has the height <paramref name="level"/>.
    /// The weights were fitted on the DS1 records of the MIT-BIH Arrhythmia Database.
    /// </summary>
    public double Score(double level) =>
        1.5
        + 2.5 * Math.Log(Math.Min(1, Height / level))
        + 2.5 * Math.Log(Height / Math.Max(_noise, 0.02 * level))
        - 0.5 * Math.Log(1.02 - Likeness)
        - 2 * _afterTaller
        - 8 * _beforeTaller;

    private static void WeighNeighbours(List<Candidate> found, Lead lead)
    {
        for (var i = 0; i < found.Count; i++)
        {
            var early = found[i];
            for (var j = i + 1; j < found.Count && found[j]._top - early._top < TWaveSeconds * lead.Rate; j++)
            {
                var late = found[j];
                var ratio = Math.Log(early.Height / late.Height);
                late._afterTaller = Math.Max(late._afterTaller, ratio);
                if (late._top - early._top < PWaveSeconds * lead.Rate)
                {
                    early._beforeTaller = Math.Max(early._beforeTaller, -ratio);
                }
            }
        }
    }
}
