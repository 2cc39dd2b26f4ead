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
