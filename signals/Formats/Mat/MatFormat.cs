using Biosweep.Signals.Formats.Arrays;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>MATLAB's files, which are three unrelated formats under one extension.</summary>
internal sealed class MatFormat() : RecordingFormat("mat", "MATLAB 4, 5 and 7.3")
{
    private const int HeaderBytes = 128;

    public override bool Recognises(SourceFile file) =>
        HasHeader(file.Start) || Mat4Reader.Begins(file.Start) ||
        file.Start.StartsWith("MATLAB 5.0 MAT-file"u8) || file.Start.StartsWith("MATLAB 7.3 MAT-file"u8);

    public override Recording Read(SourceFile file, ReadOptions options) =>
        new ArrayRecording(ReadVariables(file, new()), options).Assemble();

    public static VariableSet ReadVariables(SourceFile file, MatSelection selection)
    {
        var variables = new VariableSet(file);
        if (Mat4Reader.Begins(file.Start))
        {
            Mat4Reader.Read(variables);
        }
        else if (!HasHeader(file.Start))
        {
            throw file.Error("The MAT header is cut short or damaged at byte 124.");
        }
        else if (file.Start[124..126].Contains((byte)2))
        {
            new Mat73Reader(variables, selection).Read();
        }
        else
        {
            new Mat5Reader(variables, new(BigEndian: file.Start[126] == 'M'), selection).ReadFrom(HeaderBytes);
        }

        return variables;
    }

    // After any text come the version and the letters MI, in the writer's byte order.
    public static bool HasHeader(ReadOnlySpan<byte> start) =>
        start.Length >= HeaderBytes && start[0] != 0 &&
        start[124..HeaderBytes] is [0, 1 or 2, (byte)'I', (byte)'M'] or [1 or 2, 0, (byte)'M', (byte)'I'];
}
