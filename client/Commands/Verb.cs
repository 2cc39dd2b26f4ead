using System.CommandLine;
using Biosweep.Client.Output;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>
/// A command that does something. It refuses bad input by throwing <see cref="InputException"/>.
/// </summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;

        // Tells the parser that no subcommand has to follow; CommandLine calls RunAsync itself.
        SetAction(_ => 0);
    }

    /// <summary>Whole command lines, shown at the end of the help.</summary>
    public IReadOnlyList<string> Examples { get; }

    /// <summary>How long it may take to wind up after Ctrl-C, before it is left behind.</summary>
    public virtual TimeSpan TimeToStop => TimeSpan.FromSeconds(2);

    /// <summary>Does the work and gives the exit status.</summary>
    public abstract Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation);

    protected static Argument<string> IdArgument() =>
        new("id") { Description = "An experiment's id, a unique start of one, or last." };

    protected static Argument<string?> Optional(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };

    protected static Option<bool> JsonOption() => Flag("--json", "Print JSON.");

    protected static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    protected static Option<T> Valued<T>(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    protected static Option<T> Output<T>(string value, string description) =>
        new("--output", "-o") { HelpName = value, Description = description };

    protected void Add(params Symbol[] symbols)
    {
        symbols.OfType<Argument>().ToList().ForEach(Arguments.Add);
        symbols.OfType<Option>().ToList().ForEach(Options.Add);
    }
}
