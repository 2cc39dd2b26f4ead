namespace Biosweep.Hub.Shell;

/// <summary>What the shell asks a server about the people who use its pages.</summary>
internal interface IVisitors
{
    /// <summary>Whoever sent this request, if they are signed in.</summary>
    Visitor? Current { get; }

    /// <summary>A sentence on where a token comes from.</summary>
    string TokenHelp { get; }

    /// <summary>How long the token still holds, or null if it holds as long as the server runs.</summary>
    /// <param name="token">What was typed, or was in the link.</param>
    /// <param name="isInLink">Only a token that the server printed itself may come so, since addresses end up in logs.</param>
    /// <exception cref="Access.RefusalException">It does not hold.</exception>
    Task<TimeSpan?> AdmitAsync(string token, bool isInLink);
}

/// <param name="Name">How the header calls them.</param>
/// <param name="Menu">The parts that they may open.</param>
internal sealed record Visitor(string Name, IReadOnlyList<Link> Menu);
