using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>A later version of biosweep wrote this. It is never taken for damage, and so never overwritten.</summary>
internal sealed class NewerFormatException(string what, int format) : StoreException(
    $"{what} has format version {format}, and this biosweep reads up to {StoredFormat.Version}. "
    + "Install a newer biosweep; nothing was changed.");
