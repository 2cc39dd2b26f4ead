using System.Runtime;

namespace Biosweep.Client.Precompiling;

/// <summary>
/// Has the runtime load, on a second core, the methods that a sweep used while the command was being published. Much of a short
/// run is otherwise one thread that loads each method as it first needs it.
/// </summary>
internal static class StartupProfile
{
    private const string Name = "biosweep.profile";

    public static void Play()
    {
        var published = Path.Combine(AppContext.BaseDirectory, Name);
        if (!File.Exists(published))
        {
            return;
        }

        try
        {
            // The runtime rewrites a profile that it has read, and another command could then read half of it. So it is given a
            // copy, in a folder that is gone by then.
            var folder = Directory.CreateTempSubdirectory("biosweep-").FullName;
            var copy = Path.Combine(folder, Name);
            try
            {
                File.Copy(published, copy);
                ProfileOptimization.SetProfileRoot(folder);
                ProfileOptimization.StartProfile(Name);
            }
            finally
            {
                File.Delete(copy);
                Directory.Delete(folder);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // The run only starts more slowly.
        }
    }
}
