using System.Runtime.InteropServices;
using Biosweep.Learning;
using Biosweep.Signals.Numerics;

namespace Biosweep.Storage.Formats;

/// <summary>A matrix that still lies in the bytes of its file.</summary>
internal sealed record StoredBlock(int Rows, int Columns, ReadOnlyMemory<byte> Bytes)
{
    public Matrix ToMatrix()
    {
        var matrix = new Matrix(Rows, Columns, HugePages.Allocate<double>(Rows * Columns));
        Bytes.Span.CopyTo(MemoryMarshal.AsBytes(matrix.Values));
        return matrix;
    }
}
