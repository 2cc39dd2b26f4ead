namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>
/// A header with more signal lines than it declares. Signals take turns in a file, so the wrong number would mix them up:
/// only the length of the files can say whether the number or the list is right.
/// </summary>
internal static class SurplusSignals
{
    // Old files are padded to whole blocks of a disk.
    private const int PaddingBytes = 1024;

    public static WfdbHeader Settle(SourceFile file, WfdbHeader header, List<string> warnings)
    {
        if (header.Surplus.Count == 0)
        {
            return header;
        }

        WfdbSignal[] all = [.. header.Signals, .. header.Surplus];
        file.CheckSize(all.Length, 0, 0);
        var shared = header.Surplus.Select(signal => signal.File)
            .Intersect(header.Signals.Select(signal => signal.File)).ToHashSet();
        var fault = Sentence.Of($"The header declares {header.Signals.Count} signals, but lists {all.Length}");
        if (shared.Count > 0 && Fit(all))
        {
            warnings.Add($"{fault}. The signal file is as long as all of them need, so all are read.");
            return header with { Signals = all, Surplus = [] };
        }

        warnings.Add(Fit(header.Signals)
            ? $"{fault}. Only those declared are read."
            : throw file.Error($"{fault}, and the signal file's length does not show which is right. Correct the record line."));
        return header with { Surplus = [] };

        bool Fit(IEnumerable<WfdbSignal> signals) => WfdbRecord.ByFile(signals.Where(signal => shared.Contains(signal.File)))
            .All(same => WfdbRecord.InFile(new(file), same, data =>
                WfdbSignalFile.Frames(data, same) - header.Frames is >= 0 and var over &&
                over <= Math.Min(PaddingBytes / same.Length, header.Frames!.Value / (2 * all.Length))));
    }
}
