namespace Biosweep.Signals.Beats;

/// <summary>A peak of a lead's envelope, and the evidence on whether it is a QRS complex.</summary>
internal sealed class QrsCandidate
{
    private const double TWaveSeconds = 0.42;
    private const double PWaveSeconds = 0.3;

    private readonly int _top;
    private readonly double _noise;
    private readonly double _deflection;
    private bool _isTWave;

    /// <summary>The log of how much taller a peak just before is, whose T wave this may be; 0 if there is none.</summary>
    private double _afterTaller;

    /// <summary>The same for a peak just after, whose P wave this may be.</summary>
    private double _beforeTaller;

    /// <summary>The deflection of the large complexes nearby, over their height.</summary>
    private double _usualDeflection = double.PositiveInfinity;

    private QrsCandidate(FilteredLead lead, int top)
    {
        _top = top;
        var around = SlidingWindow.Around(lead.Envelope, top, lead.SamplesIn(0.75));
        _noise = SlidingWindow.Quantile(around, 0.4, lead.SamplesIn(0.025));
        Height = lead.Envelope[top];
        Second = lead.SecondOf(top);
        Apex = lead.ApexNear(top);
        Smoothness = Math.Abs(lead.Shape[Apex]) / Height;
        _deflection = Math.Abs(lead.Deflection(Apex));
    }

    /// <summary>The sample at which the beat would be marked.</summary>
    public int Apex { get; }

    public int Second { get; }

    public double Height { get; }

    /// <summary>Its peak in the wider band over its height: about 2.5 for a narrow complex, over 4 for a T wave.</summary>
    public double Smoothness { get; }

    /// <summary>The correlation with the large complexes nearby that it most resembles.</summary>
    public double Similarity { get; private set; }

    /// <summary>Every peak that is not negligible beside the <paramref name="peaks"/> of its second, in order of time.</summary>
    public static List<QrsCandidate> FindAll(FilteredLead lead, double[] peaks)
    {
        var tops = lead.Peaks(..).FindAll(top => lead.Envelope[top] > 0.03 * peaks[lead.SecondOf(top)]);
        var found = tops.ConvertAll(top => new QrsCandidate(lead, top));
        CompareWithNeighbours(found, lead);

        var large = found.FindAll(c => c.Height > 0.6 * peaks[c.Second] && c._afterTaller + c._beforeTaller < 0.5 && !c._isTWave);
        using var templates = new QrsTemplates(lead, large.ConvertAll(c => c.Apex));
        var deflections = SlidingWindow.Medians([.. large.Select(c => c._deflection / c.Height)], reach: 8);
        var nearest = 0;
        foreach (var candidate in found)
        {
            nearest += nearest + 1 < large.Count && large[nearest + 1] == candidate ? 1 : 0;
            if (large.Count > 0 && deflections[nearest] > 0)
            {
                candidate._usualDeflection = deflections[nearest];
            }

            candidate.Similarity = templates.SimilarityAt(candidate.Apex);
        }

        return found;
    }

    /// <summary>
    /// Above 0 if it looks more like a beat than not, where a typical complex has the height <paramref name="level"/>.
    /// The main weights were fitted on the DS1 records of the MIT-BIH Arrhythmia Database.
    /// </summary>
    public double Score(double level)
    {
        var height = Height / level;

        // A wide beat has little in the QRS band, so within limits its size stands for its height.
        var credited = Math.Max(height, Math.Min(Math.Min(0.8, 0.5 * Size(level)), 5 * height));

        return 1.5
            + 2.5 * Math.Log(Math.Min(1, credited))
            + 2.5 * Math.Log(Height / Math.Max(_noise, 0.02 * level))
            - 0.5 * Math.Log(1.02 - Similarity)
            - 2 * _afterTaller
            - 8 * _beforeTaller
            - (_isTWave ? 10 : 0);
    }

    /// <summary>Its deflection in the unfiltered signal, over that of a typical complex of the given height.</summary>
    public double Size(double level) => _deflection / (_usualDeflection * level);

    private static void CompareWithNeighbours(List<QrsCandidate> found, FilteredLead lead)
    {
        for (var i = 0; i < found.Count; i++)
        {
            var late = found[i];
            late._isTWave = TWaves.IsTWave(lead, found, i);
            for (var j = i - 1; j >= 0 && late._top - found[j]._top < TWaveSeconds * lead.Rate; j--)
            {
                var early = found[j];
                var ratio = Math.Log(early.Height / late.Height);
                late._afterTaller = Math.Max(late._afterTaller, ratio);
                if (late._top - early._top < PWaveSeconds * lead.Rate && !late._isTWave)
                {
                    early._beforeTaller = Math.Max(early._beforeTaller, -ratio);
                }
            }
        }
    }
}
