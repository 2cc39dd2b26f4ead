using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Biosweep.Application.Experiments;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Studies.Experiments;

namespace Biosweep.Client.Commands;

/// <summary>Shows how far experiments have come. It reads the store, and needs no silo.</summary>
internal sealed class StatusCommand : Verb
{
    private readonly Argument<string> _id = IdArgument();
    private readonly Option<bool> _json = JsonOption();
    private readonly BackendOptions _backend;

    public StatusCommand()
        : base(
            "status",
            "Show how far one experiment has come, or list them all.",
            "biosweep status",
            "biosweep status last --json")
    {
        _id.Arity = ArgumentArity.ZeroOrOne;
        Add(_id);
        Add(_json);
        _backend = new(this);
    }

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using var backend = await _backend.OpenAsync(args, cancellation);
        var one = args.GetValue(_id) is { } typed
            ? await ExperimentIds.ReadAsync(backend, await ExperimentIds.ResolveAsync(backend, typed, cancellation), cancellation)
            : null;
        var all = one is null ? await ExperimentIds.ListAsync(backend, cancellation) : [one];
        if (args.GetValue(_json))
        {
            terminal.WriteJson(json => Write(json, one, all));
        }
        else if (all.Count == 0)
        {
            terminal.Say("No experiment has been run here.");
        }
        else
        {
            Listing.Print(terminal, [["Id", "Study", "Status", "Progress", "Submitted"], .. all.Select(Row)], _ => false);
            foreach (var problem in one?.State.Problems ?? [])
            {
                terminal.Say(problem.Message);
            }
        }

        return 0;
    }

    private static string StageOf(ExperimentState state) => state.Plan is null ? "recordings" : "units";

    private static string[] Row(ListedExperiment listed)
    {
        var state = listed.State;
        var failed = state.FailedJobs.Count > 0 ? $", {state.FailedJobs.Count} failed" : "";
        return
        [
            listed.Id, state.Name, listed.Status,
            state.Total == 0 ? "-" : $"{state.Done} of {state.Total} {StageOf(state)}{failed}",
            state.Submitted.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
        ];
    }

    private static void Write(Utf8JsonWriter json, ListedExperiment? one, IReadOnlyList<ListedExperiment> all)
    {
        if (one is null)
        {
            json.WriteObjects(null, all, Properties);
            return;
        }

        json.WriteStartObject();
        Properties(one);
        json.WriteEndObject();

        void Properties(ListedExperiment listed)
        {
            var state = listed.State;
            json.WriteString("id", listed.Id);
            json.WriteString("name", state.Name);
            json.WriteString("status", listed.Status);
            json.WriteString("stage", StageOf(state));
            json.WriteNumber("done", state.Done);
            json.WriteNumber("total", state.Total);
            json.WriteNumber("failed", state.FailedJobs.Count);
            json.WriteString("submitted", state.Submitted.ToString("O", CultureInfo.InvariantCulture));
            json.WriteString("ended", state.Ended?.ToString("O", CultureInfo.InvariantCulture));
            var reason = state.Problems.Count > 0 ? string.Join(' ', state.Problems.Select(problem => problem.Message)) : null;
            json.WriteString("reason", reason);
        }
    }
}
