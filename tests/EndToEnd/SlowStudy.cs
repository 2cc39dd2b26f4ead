namespace Biosweep.Tests.EndToEnd;

/// <summary>One study that takes long enough to disturb, and what an undisturbed embedded run makes of it.</summary>
internal static class SlowStudy
{
    public const int Units = 50;

    private static readonly Lazy<Task<string>> Undisturbed = new(async () =>
    {
        using var clinic = new Clinic();
        return (await Command.RunAsync(clinic.Folder.Path, "run", Write(clinic), "--json")).Tasks;
    });

    public static Task<string> ExpectedAsync() => Undisturbed.Value;

    public static string Write(Clinic clinic)
    {
        clinic.Record(seconds: 2);
        return clinic.Study(Clinic.Slow, "signal: { window: 0.25 }\nselect: none", name: "slow");
    }
}
