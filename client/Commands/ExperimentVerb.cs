using System.CommandLine;
using Biosweep.Application.Experiments;
using Biosweep.Client.Options;
using Biosweep.Client.Output;

namespace Biosweep.Client.Commands;

/// <summary>A command about one experiment, named by its first argument.</summary>
internal abstract class ExperimentVerb : Verb
{
    private readonly Argument<string> _id = IdArgument();
    private readonly BackendOptions _backend;

    protected ExperimentVerb(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        Add(_id);
        _backend = new(this);
    }

    public sealed override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var backend = await _backend.OpenAsync(args, terminal, cancellation);
        var id = await ExperimentIds.ResolveAsync(backend, args.GetRequiredValue(_id), cancellation);
        await RunAsync(new ExperimentClient(backend, terminal, id), args, terminal, cancellation);
        return 0;
    }

    protected abstract Task RunAsync(
        ExperimentClient experiment, ParseResult args, Terminal terminal, CancellationToken cancellation);
}
