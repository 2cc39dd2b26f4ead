using System.Runtime;

namespace Biosweep.Client.Precompiling;

/// <summary>
/// Has the runtime load, on a second core, the methods that a sweep used while the command was being published. Much of a short
/// run is otherwise one thread that loads each method as it first needs it.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    private const string Name = "biosweep.profile";

    private static readonly TimeSpan LongestStart = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource _ended = new();

    public StartupProfile() => new Thread(TryPlay).Start();

    public void Dispose() => _ended.TrySetResult();

    private void TryPlay()
    {
        try
        {
            if (Path.Combine(AppContext.BaseDirectory, Name) is var published && File.Exists(published))
            {
                Play(published);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The run only starts more slowly.
        }
    }

    // When it stops, the runtime rewrites the profile that it read. That takes as long as was gained, and another command could
    // read half of it. So it gets a copy in a private folder, where by then it cannot write.
    private void Play(string published)
    {
        var folder = Directory.CreateTempSubdirectory("biosweep-");
        try
        {
            var inner = folder.CreateSubdirectory("read").FullName;
            File.Copy(published, Path.Combine(inner, Name));
            ProfileOptimization.SetProfileRoot(inner);
            ProfileOptimization.StartProfile(Name);
            File.Delete(Path.Combine(inner, Name));
            Directory.Delete(inner);
            _ended.Task.Wait(LongestStart);
        }
        finally
        {
            ProfileOptimization.StartProfile(null);
            Directory.Delete(folder.FullName);
        }
    }
}
