namespace Biosweep.Storage.Stores;

/// <summary>The store could not do what was asked. The message is fit to show: it holds no key or signature.</summary>
internal class StoreException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The store cannot be reached now, and trying later may work.</summary>
internal sealed class StoreUnavailableException(string message, Exception? cause = null) : StoreException(message, cause);

/// <summary>A blob that should exist is missing, or is not what was written.</summary>
internal sealed class DamagedBlobException(string message) : StoreException(message)
{
    public DamagedBlobException(string key, string fault)
        : this($"The stored file {key} {fault}.")
    {
    }
}

/// <summary>A later version of biosweep wrote this. It is never taken for damage, and so never overwritten.</summary>
internal sealed class NewerFormatException(string what, int format) : StoreException(
    $"{what} has format version {format}, and this biosweep reads up to {Formats.StoredFormat.Version}. "
    + "Install a newer biosweep; nothing was changed.");
