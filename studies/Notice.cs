namespace Biosweep.Studies;

/// <summary>A warning. <paramref name="Kind"/> is a fixed word that scripts may rely on.</summary>
internal sealed record Notice(string Kind, string Message);
