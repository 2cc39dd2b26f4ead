using Biosweep.Application.Recovery;
using Biosweep.Client.Output;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>What is wrong with a store, grouped by what to do about it.</summary>
internal static class VerificationView
{
    public static void Print(Terminal terminal, Verification verification)
    {
        foreach (var alike in verification.Findings.GroupBy(finding => finding.Remedy))
        {
            foreach (var finding in alike)
            {
                terminal.Say(finding.Message + (finding.NeededBy is { } user ? $" It is needed by {user}." : ""));
            }

            terminal.Say($"  {alike.Key}");
        }

        var missing = verification.Findings.Count(finding => finding.Missing);
        terminal.Say($"Read {Count(verification.Files, "file")}: " + (verification.Findings.Count == 0
            ? "nothing is damaged or missing."
            : Sentence.Of($"{verification.Findings.Count - missing} damaged, {missing} missing.")));
    }
}
