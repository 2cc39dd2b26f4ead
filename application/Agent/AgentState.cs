using Biosweep.Application.Agent.Answering;
using Biosweep.Application.Agent.Policy;
using Biosweep.Application.Agent.Publishing;
using Biosweep.Application.Agent.Watching;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Agent;

/// <summary>An agent's own files at the site, which one agent uses at a time.</summary>
internal sealed record AgentState(FileIndex Index, RequestLog Log, ChoicesFile Choices, string PolicyPath, IDisposable Lock)
    : IDisposable
{
    /// <exception cref="InputException">The folder is in use or cannot be written, or the policy or the log is wrong.</exception>
    public static async Task<AgentState> OpenAsync(AgentSettings settings, string dataset)
    {
        var folder = settings.StateFolder ?? Path.Combine(settings.Folder, ".biosweep-agent", dataset);
        var held = await LockAsync(folder)
            ?? throw new InputException(folder, "Another agent is using this folder. Stop it first.");
        try
        {
            var policy = settings.Policy ?? Path.Combine(folder, "policy.yaml");
            if (settings.KeepsSignals)
            {
                if (settings.Policy is null)
                {
                    PolicyFile.Draft(policy);
                }

                PolicyFile.Read(policy);
            }

            var index = new FileIndex(Path.Combine(folder, "files.json"), settings.KeepsSignals);
            var log = new RequestLog(Path.Combine(folder, "requests.jsonl"));
            return new(index, log, new(Path.Combine(folder, "choices.json")), policy, held);
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    public void Dispose() => Lock.Dispose();

    private static async Task<IDisposable?> LockAsync(string folder)
    {
        try
        {
            return await FileLock.TryTakeAsync(Path.Combine(folder, "lock"));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                folder, "The agent cannot keep its files here. Name a folder that it may write with --state.");
        }
    }
}
