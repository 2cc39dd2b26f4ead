using System.Runtime.InteropServices;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>One search of a lead with no gap, at one scale, and measures of how well that scale suits it.</summary>
/// <param name="Evidence">What was found.</param>
/// <param name="Contrast">The median height of the envelope's peaks over its baseline.</param>
/// <param name="Similarity">The median correlation of the tallest peaks with their neighbours.</param>
/// <param name="NarrowPerSecond">The plain beats with a narrow complex, in a second.</param>
internal sealed record LeadSearch(LeadEvidence Evidence, double Contrast, double Similarity, double NarrowPerSecond)
{
    /// <summary>
    /// The scale is judged on all the sections together, so that a fast run is never taken for a rodent's heart.
    /// </summary>
    public static LeadSearch Run(RawLead lead, DetectorScale scale)
    {
        var found = new SectionSearch(lead, scale);
        foreach (var section in lead.Sections())
        {
            found.Add(section);
        }

        return new(
            new(scale.Speed, [.. found.Candidates], [lead.Time], TimeRange.Merge(found.Noisy, gap: 0), found.Clarities),
            Median.Of(CollectionsMarshal.AsSpan(found.Contrasts)),
            Median.Of(CollectionsMarshal.AsSpan(found.Similarities)),
            (double)found.Narrow / found.Contrasts.Count);
    }
}
