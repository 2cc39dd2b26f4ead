using Biosweep.Client.Output;
using Biosweep.Studies.Results.Json;
using Biosweep.Tests.Client.Results;

namespace Biosweep.Tests.Client.Output;

public sealed class TerminalTests
{
    [Fact]
    public void Results_reach_a_pipe_in_one_write()
    {
        using var output = new CountingStream();

        new Terminal(output, TextWriter.Null)
            .WriteJson(ResultsJson.Of(Bench.Of(20).Results()), ResultsJsonContext.Default.ResultsJson);

        Assert.Equal(1, output.Writes);
        Assert.InRange(output.Length, 1000, int.MaxValue);
    }

    private sealed class CountingStream : MemoryStream
    {
        public int Writes { get; private set; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            Writes++;
            base.Write(buffer, offset, count);
        }
    }
}
