using Biosweep.Signals;
using Biosweep.Storage.Formats;

namespace Biosweep.Tests.Storage.Formats;

internal static class Canonical
{
    public static ReadOnlyMemory<byte> Bytes(Recording recording)
    {
        var canonical = new CanonicalRecording(recording);
        return canonical.CopyTo(new byte[canonical.Length]);
    }
}
