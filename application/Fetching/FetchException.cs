namespace Biosweep.Application.Fetching;

/// <summary>A download failed, or what arrived cannot be trusted. A command ends with status 1.</summary>
internal sealed class FetchException(string message) : Exception(message);
