using System.Numerics.Tensors;

namespace Biosweep.Signals.Beats;

/// <summary>A peak of a lead's envelope, and the evidence on whether it is a QRS complex.</summary>
internal sealed class QrsCandidate
{
    /// <summary>A peak is the highest point within this many seconds.</summary>
    private const double PeakSpacing = 0.15;

    /// <summary>
    /// How far from the envelope's peak the apex may lie. Half the spacing at most, so that apexes keep their order.
    /// </summary>
    private const double ApexSeconds = 0.07;

    private const double TWaveSeconds = 0.42;
    private const double PWaveSeconds = 0.3;

    private readonly int _top;
    private readonly double _noise;

    /// <summary>The log of how much taller a peak just before is, whose T wave this may be; 0 if there is none.</summary>
    private double _afterTaller;

    /// <summary>The same for a peak just after, whose P wave this may be.</summary>
    private double _beforeTaller;

    private QrsCandidate(FilteredLead lead, int top)
    {
        _top = top;
        var around = SlidingWindow.Around(lead.Envelope, top, lead.SamplesIn(0.75));
        _noise = SlidingWindow.Quantile(around, 0.4, lead.SamplesIn(0.025));
        Height = lead.Envelope[top];
        Second = lead.SecondOf(top);

        var reach = lead.SamplesIn(ApexSeconds);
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
    public double Similarity { get; private set; }

    /// <summary>Every peak that is not negligible, in order of time.</summary>
    public static List<QrsCandidate> FindAll(FilteredLead lead, QrsLevelEstimator estimator)
    {
        var (envelope, reach) = (lead.Envelope, lead.SamplesIn(PeakSpacing));
        var found = new List<QrsCandidate>();
        for (var i = 1; i < envelope.Length - 1; i++)
        {
            if (envelope[i] > envelope[i - 1] && envelope[i] >= envelope[i + 1]
                && envelope[i] > 0.03 * estimator.Peaks[lead.SecondOf(i)]
                && envelope[i] == TensorPrimitives.Max(SlidingWindow.Around(envelope, i, reach)))
            {
                found.Add(new(lead, i));
                i += reach;
            }
        }

        CompareWithNeighbours(found, lead);
        var large = found.FindAll(c => c.Height > 0.6 * estimator.Peaks[c.Second] && c._afterTaller + c._beforeTaller < 0.5);
        var templates = new QrsTemplates(lead, large.ConvertAll(c => c.Apex));
        found.ForEach(c => c.Similarity = templates.SimilarityAt(c.Apex));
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
        - 0.5 * Math.Log(1.02 - Similarity)
        - 2 * _afterTaller
        - 8 * _beforeTaller;

    private static void CompareWithNeighbours(List<QrsCandidate> found, FilteredLead lead)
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
