using Biosweep.Client.Precompiling;

/// <summary>
/// Records a run for the precompiler. The runtime calls it, by this name, only when <c>DOTNET_STARTUP_HOOKS</c> names this
/// assembly, as it does while the command is being published.
/// </summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        var (compiled, path) = (new CompiledMethods(), Path.GetFullPath($"{Environment.ProcessId}.mibc"));
        AppDomain.CurrentDomain.ProcessExit += (_, _) => MethodProfile.Write(path, compiled.Finish());
    }
}
