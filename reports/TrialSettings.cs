using System.Text.Json;
using Biosweep.Learning.Models;
using Biosweep.Studies.Planning;

namespace Biosweep.Reports;

/// <summary>What a trial was set to, short enough for a table or a legend.</summary>
internal static class TrialSettings
{
    /// <summary>The swept keys of the signal alone, such as <c>band=20–450, window=0.2</c>.</summary>
    public static string SignalText(Trial trial) => string.Join(", ", OfSignal(trial));

    /// <summary>Such as <c>window=0.2, k=6</c>.</summary>
    public static string Text(Trial trial) => string.Join(", ", OfSignal(trial).Concat(trial.Point.Settings));

    /// <summary>A trial's value of each swept key of the signal.</summary>
    public static IEnumerable<Setting> OfSignal(Trial trial) =>
        from key in trial.Signal?.EnumerateObject().ToList() ?? []
        select key.Value.ValueKind switch
        {
            JsonValueKind.Number => new Setting(key.Name, key.Value.GetDouble()),
            JsonValueKind.Array when key.Value.EnumerateArray().Select(item => item.ToString()) is var items =>
                new Setting(key.Name, Word: key.Name == "band" ? string.Join('–', items) : Prose.Channels(items)),
            _ => new Setting(key.Name, Word: key.Value.ToString()),
        };
}
