using System.Text;
using System.Text.Json.Nodes;
using Biosweep.Client.Commands;
using Biosweep.Client.Output;

namespace Biosweep.Tests.Client;

/// <summary>Runs a command line in this process.</summary>
internal static class Cli
{
    public static async Task<CliResult> RunAsync(params string[] args)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(output, TextWriter.Synchronized(error));
        var status = await CommandLine.RunAsync(args, terminal, TestContext.Current.CancellationToken);
        return new(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }
}

internal sealed record CliResult(int Status, string Out, string Error)
{
    public JsonNode Json => Status == 0 ? JsonNode.Parse(Out)! : throw new InvalidOperationException($"Status {Status}: {Error}");
}
