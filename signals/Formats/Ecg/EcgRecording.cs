using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Ecg;

/// <summary>Samples of a lead from <paramref name="Seconds"/> on. Some carts record leads in turns.</summary>
internal sealed record LeadPiece(string? Name, string? Unit, double Rate, Samples Samples, double Seconds = 0)
{
    public double End => Seconds + (Samples.Length / Rate);
}

/// <summary>What the formats of ECG carts and Holter recorders share: leads in microvolts, under their standard names.</summary>
internal static class EcgRecording
{
    public const string Unit = "uV";

    /// <summary>The microvolts in one of a unit; null if it is no voltage.</summary>
    public static double? Microvolts(string? unit) => Units.Normalise(unit) is ("mV", var factor) ? factor * 1000 : null;

    /// <summary>A channel for each lead, in the file's order, and after them the limb leads that follow from these.</summary>
    public static Recording Of(SourceFile file, IReadOnlyList<LeadPiece> pieces, List<string> warnings)
    {
        file.CheckSize(pieces.Count, 0, 0);
        if (pieces.Any(piece => !Limits.IsRate(piece.Rate)))
        {
            throw file.Error("It states no sampling rate that can be right.");
        }

        var channels = pieces.Where(piece => piece.Samples.Length > 0).GroupBy(piece => (piece.Name, piece.Unit, piece.Rate))
            .SelectMany(same => same.Key.Name is null ? same.Select(piece => (List<LeadPiece>)[piece]) : Leads(same))
            .Select(lead => Join(file, lead))
            .ToList();
        return new([.. channels, .. LimbLeads.Missing(channels)]) { Warnings = warnings };
    }

    /// <summary>Pieces that follow one another are one lead. A short one within a longer strip only repeats it.</summary>
    private static List<List<LeadPiece>> Leads(IEnumerable<LeadPiece> namesakes)
    {
        List<List<LeadPiece>> leads = [];
        foreach (var piece in namesakes.OrderBy(piece => piece.Seconds).ThenByDescending(piece => piece.Samples.Length))
        {
            var slack = 0.5 / piece.Rate;
            if (leads.Find(lead => lead[^1].End < piece.Seconds + slack) is { } earlier)
            {
                earlier.Add(piece);
            }
            else if (!leads.Exists(lead => lead[^1].Samples.Length > piece.Samples.Length && lead[^1].End > piece.End - slack))
            {
                leads.Add([piece]);
            }
        }

        return leads;
    }

    private static Channel Join(SourceFile file, List<LeadPiece> lead)
    {
        file.CheckSize(0, lead.Sum(piece => (double)piece.Samples.Length), 0);
        var (placed, starts, length) = (new List<(int, Samples)>(), new List<Discontinuity>(), 0);
        foreach (var piece in lead)
        {
            if (length == 0 || piece.Seconds > starts[^1].Seconds + ((length - starts[^1].Sample + 0.5) / piece.Rate))
            {
                starts.Add(new(length, piece.Seconds));
            }

            placed.Add((length, piece.Samples));
            length += piece.Samples.Length;
        }

        return new(lead[0].Name, lead[0].Unit, lead[0].Rate, JoinedSamples.Of(placed, length))
        {
            Discontinuities = Pauses.StartingAt(starts, lead[0].Rate, length),
        };
    }
}
