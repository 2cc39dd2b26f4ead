using Biosweep.Studies;

namespace Biosweep.Hub.Access;

/// <summary>A request that is not allowed, and that the audit log holds already. A command ends with status 2.</summary>
internal sealed class RefusalException(int status, IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public int Status => status;

    public IReadOnlyList<Problem> Problems => problems;
}
