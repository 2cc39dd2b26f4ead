using System.CommandLine;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Client.Platforms;

namespace Biosweep.Client.Commands;

/// <summary>A command about one experiment, named by its first argument.</summary>
internal abstract class ExperimentVerb : Verb
{
    private readonly Argument<string> _id = IdArgument();
    private readonly PlatformOptions _platform;

    protected ExperimentVerb(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(_id);
        _platform = new(this);
    }

    public sealed override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var platform = await _platform.OpenAsync(args, terminal, cancellation);
        await RunAsync(await platform.FindAsync(args.GetRequiredValue(_id), Name, cancellation), args, terminal, cancellation);
        return 0;
    }

    protected abstract Task RunAsync(IExperiment experiment, ParseResult args, Terminal terminal, CancellationToken cancellation);
}
