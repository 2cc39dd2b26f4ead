using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>Puts a record's channels together from its signal files, or from its segments.</summary>
internal sealed class WfdbRecord(SourceFile file, WfdbHeader header, List<string> warnings)
{
    private readonly RecordFolder _folder = new(file);

    /// <summary>The channels, given the frames a second.</summary>
    public Channel[] Read(double rate) => header.Segments.Count > 0 ? ReadSegments(rate) : ReadSignals(rate);

    private static Channel ChannelOf(WfdbSignal signal, double rate, IReadOnlyList<(int, Samples)> pieces, long frames) =>
        new(signal.Name, signal.Unit, rate * signal.Width, JoinedSamples.Of(pieces, (int)frames * signal.Width));

    // Format 0 is a signal with no samples at all.
    public static IEnumerable<WfdbSignal[]> ByFile(IEnumerable<WfdbSignal> signals) =>
        signals.Where(signal => signal.Format != 0 && signal.File != "~")
            .GroupBy(signal => signal.File, (_, same) => same.ToArray());

    private Channel[] ReadSignals(double rate)
    {
        // Signal files may differ in length; the record lasts as long as the longest, but no longer than it says.
        var survey = new RecordFolder(file);
        var lengths = ByFile(header.Signals)
            .Select(signals => InFile(survey, signals, data => WfdbSignalFile.Frames(data, signals)));
        var frames = Math.Min(header.Frames ?? long.MaxValue, lengths.DefaultIfEmpty().Max());
        CheckSize(header.Signals, frames);
        var samples = ReadFiles(header, (int)frames, header.Frames, warnings);
        return [.. header.Signals.Select(signal => ChannelOf(signal, rate, Pieces(signal), frames))];

        (int, Samples)[] Pieces(WfdbSignal signal) => samples.TryGetValue(signal.Line, out var piece) ? [(0, piece)] : [];
    }

    private Channel[] ReadSegments(double rate)
    {
        var frames = header.Segments.Sum(segment => (double)segment.Frames);
        file.CheckSize(0, frames, 0);
        if (header.Frames is { } stated && stated != frames)
        {
            warnings.Add(Sentence.Of(
                $"The header says {stated:N0} samples a signal, but its segments add up to {frames:N0}, which are read."));
        }

        // A first segment of no length gives the layout, and the others have any of its signals. Otherwise all are alike.
        var byName = header.Segments[0].Frames == 0;
        IReadOnlyList<WfdbSignal>? layout = null;
        List<(int, Samples)>[] pieces = [];
        var start = 0;
        foreach (var segment in header.Segments)
        {
            if (segment.Name != "~")
            {
                _ = _folder.Read(segment.Name + ".hea", Sentence.Of($"Line {segment.Line}, segment"), part => Add(part, segment));
            }

            start += (int)segment.Frames;
        }

        return [.. (layout ?? []).Select((signal, i) => ChannelOf(signal, rate, pieces[i], start))];

        WfdbHeader Add(SourceFile source, WfdbSegment segment)
        {
            var part = SurplusSignals.Settle(source, WfdbHeader.Parse(source), warnings);
            if (part.Segments.Count > 0 || Math.Abs(((part.Rate ?? rate) / rate) - 1) > 1e-6)
            {
                throw source.Error(
                    part.Segments.Count > 0 ? "A segment cannot have segments of its own." : "Its rate is not the record's.");
            }

            if (layout is null)
            {
                CheckSize(layout = part.Signals, (long)frames);
                pieces = [.. layout.Select(_ => new List<(int, Samples)>())];
            }

            var places = Match(source, part.Signals, layout, byName);
            List<string> flaws = [];
            var samples = segment.Frames > 0 ? ReadFiles(part, (int)segment.Frames, segment.Frames, flaws) : [];
            warnings.AddRange(flaws.Select(flaw => Sentence.Of($"Segment on line {segment.Line}: {flaw}")));
            foreach (var (signal, place) in part.Signals.Zip(places))
            {
                if (samples.TryGetValue(signal.Line, out var piece))
                {
                    pieces[place].Add((start * signal.Width, piece));
                }
            }

            return part;
        }
    }

    /// <summary>The place in the layout of each signal of a segment.</summary>
    private static int[] Match(
        SourceFile segment, IReadOnlyList<WfdbSignal> signals, IReadOnlyList<WfdbSignal> layout, bool byName)
    {
        var namesakes = layout.Index().GroupBy(entry => entry.Item.Name ?? "", entry => entry.Index)
            .ToDictionary(same => same.Key, same => new Queue<int>(same));
        var (places, taken) = (new int[signals.Count], new bool[layout.Count]);
        foreach (var (i, signal) in signals.Index())
        {
            var place = namesakes.GetValueOrDefault(signal.Name ?? "")?.TryDequeue(out var named) is true ? named : -1;
            place = places[i] = place < 0 && !byName && i < layout.Count ? i : place;
            if (place < 0 || taken[place])
            {
                throw segment.Error($"The signal on its line {signal.Line} is not in the record's layout.");
            }

            taken[place] = true;
            var expected = layout[place];
            if (signal.Width != expected.Width || !signal.Unit.Equals(expected.Unit, StringComparison.OrdinalIgnoreCase))
            {
                throw segment.Error($"The signal on its line {signal.Line} has another rate or unit than in the first segment.");
            }
        }

        return places;
    }

    /// <summary>The samples of each signal that has any, by its line.</summary>
    private Dictionary<int, Samples> ReadFiles(WfdbHeader part, int frames, long? stated, List<string> flaws)
    {
        Dictionary<int, Samples> samples = [];
        foreach (var signals in ByFile(part.Signals))
        {
            var columns = InFile(_folder, signals, data =>
            {
                if (WfdbSignalFile.Frames(data, signals) is var present && present < (stated ?? frames))
                {
                    flaws.Add(Sentence.Of(
                        $"The record should have {stated ?? frames:N0} samples a signal, but the signal file on line " +
                        $"{signals[0].Line} holds {present:N0}, which are read."));
                }

                return WfdbSignalFile.Read(data, signals, frames, verify: frames == part.Frames, flaws);
            });
            foreach (var (signal, column) in signals.Zip(columns))
            {
                samples[signal.Line] = column;
            }
        }

        return samples;
    }

    public static T InFile<T>(RecordFolder folder, WfdbSignal[] signals, Func<SourceFile, T> read) =>
        folder.Read(signals[0].File, Sentence.Of($"Line {signals[0].Line}, signal file"), read);

    private void CheckSize(IReadOnlyList<WfdbSignal> signals, long frames) => file.CheckSize(
        signals.Count,
        (double)frames * signals.Select(signal => signal.Width).DefaultIfEmpty().Max(),
        frames * signals.Sum(signal => (double)signal.Width));
}
