using System.CommandLine;
using Biosweep.Application.Fetching;
using Biosweep.Client.Output;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Client.Commands;

/// <summary>Downloads a public database.</summary>
internal sealed class FetchCommand : Verb
{
    private const string UrlVariable = "BIOSWEEP_PHYSIONET_URL";
    private const string PhysioNet = "https://physionet.org/";

    private readonly Argument<string> _name = new("name") { Description = "mitdb, svdb, incartdb or emgdb." };
    private readonly Option<string> _output = Output<string>("DIR", "The folder; by default data/NAME.");
    private readonly Option<string> _baseUrl = Valued<string>(
        "--base-url", "URL", $"A server that has files/NAME/VERSION/; by default {UrlVariable}, or else {PhysioNet}.");

    public FetchCommand()
        : base(
            "fetch",
            "Download a public PhysioNet database and write its manifest.",
            "biosweep fetch mitdb",
            "biosweep fetch svdb -o ecg/svdb")
    {
        Add(_name, _output, _baseUrl);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var database = Database(args.GetRequiredValue(_name));
        var folder = args.GetValue(_output) ?? Path.Combine("data", database.Name);
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException("--output", $"{Spelling.Quote(folder)} is not a folder. Name a new or an existing one.");
        }

        try
        {
            var manifest = await new Fetcher(database, folder, terminal).RunAsync(BaseUrl(args.GetValue(_baseUrl)), cancellation);
            foreach (var line in database.Citation.Append(database.Caveat).OfType<string>())
            {
                terminal.Say(line);
            }

            terminal.Say($"The manifest is {manifest}. `biosweep init {manifest}` drafts a study from it.");
            return 0;
        }
        catch (FetchException failure)
        {
            terminal.Note($"error: {failure.Message}");
            return 1;
        }
    }

    private static PublicDatabase Database(string name)
    {
        var names = PublicDatabase.All.Select(database => database.Name);
        return PublicDatabase.All.FirstOrDefault(database => database.Name == name) ?? throw new InputException(
            "", $"Unknown database {Spelling.Quote(name)}.{Spelling.Suggest(name, names)} There are {string.Join(", ", names)}.");
    }

    private static Uri BaseUrl(string? option)
    {
        var text = option ?? (Environment.GetEnvironmentVariable(UrlVariable) is { Length: > 0 } variable ? variable : PhysioNet);
        return Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? url
            : throw new InputException(
                option is null ? UrlVariable : "--base-url", $"It must be an http or https URL, such as {PhysioNet}.");
    }
}
