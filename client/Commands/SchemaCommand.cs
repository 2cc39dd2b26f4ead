using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Client.Commands;

/// <summary>Prints the schema of study files.</summary>
internal sealed class SchemaCommand() : Verb(
    "schema",
    "Print the JSON Schema of study files, from which editors complete keys and values.",
    $"biosweep schema > {StudySchema.FileName}")
{
    public override Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        terminal.Out.WriteLine(StudySchema.Text());
        return Task.FromResult(0);
    }
}
