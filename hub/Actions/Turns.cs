using System.Collections.Concurrent;

namespace Biosweep.Hub.Actions;

/// <summary>Runs each person's work one piece at a time, so that requests sent together cannot pass a limit together.</summary>
internal sealed class Turns
{
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _byPerson = [];

    public async Task<T> RunAsync<T>(string person, Func<Task<T>> work, CancellationToken cancellation)
    {
        var turn = _byPerson.GetOrAdd(person, _ => new(1));
        await turn.WaitAsync(cancellation);
        try
        {
            return await work();
        }
        finally
        {
            turn.Release();
        }
    }
}
