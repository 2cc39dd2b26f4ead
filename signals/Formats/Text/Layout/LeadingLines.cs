using System.Buffers;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>The top of a text, read far enough to see its first table of numbers.</summary>
/// <param name="Lines">Every line so far, very long ones cut short.</param>
/// <param name="Run">The indexes of successive lines with numbers: the table, within a few lines at either end.</param>
/// <param name="ExpectedRows">About how many rows the table has.</param>
/// <param name="HasLongRows">Whether its lines are longer than any row of a table, so that each must be a channel.</param>
internal sealed record LeadingLines(IReadOnlyList<string> Lines, IReadOnlyList<int> Run, long ExpectedRows, bool HasLongRows)
{
    /// <summary>This many lines of only numbers are a table; fewer may be part of a header.</summary>
    public const int FewestTableRows = 8;

    /// <summary>Room for a full row of the most channels that a recording may have.</summary>
    public const int LongestLine = Limits.Channels * 32;

    /// <summary>The rows that are enough to find a table's separator and columns.</summary>
    public const int EnoughRows = 128;

    private const int KeptOfLongLine = 2048;
    private const int EnoughBytes = 256 << 10;

    private static readonly SearchValues<char> Numeric = SearchValues.Create("0123456789+-−.eE:/'[]\u00A0\u202F");
    private static readonly SearchValues<char> Separators = SearchValues.Create(Cells.Separators);

    /// <summary>Null if the text has no lines of numbers near its top.</summary>
    public static LeadingLines? Read(TextSource source)
    {
        using var reader = source.Open();
        List<string> lines = [];
        var (best, run) = (new NumericRun(0), new NumericRun(0));
        while (!run.IsEnough(reader.Position))
        {
            if (lines.Count > Limits.HeaderLines || run.Start > Limits.HeaderBytes || !reader.TryRead(out var bytes))
            {
                break;
            }

            var line = Decode(bytes);
            lines.Add(line);
            var (numbers, words) = Count(line);
            if (words > 0 && run.WordlessLines >= FewestTableRows && (numbers == 0 || char.IsLetter(line[0])))
            {
                break;
            }

            if (numbers > 0)
            {
                run.Add(lines.Count - 1, numbers, words);
                run.IsLong |= bytes.Length > LongestLine && run.Lines.Count == 1;
                best = run.Numbers >= best.Numbers || run.WordlessLines >= FewestTableRows ? run : best;
            }
            else if (words > 0 || run.Lines.Count == 0)
            {
                run = new(reader.Position);
            }
        }

        var share = (double)(source.Length - best.Start) / Math.Max(1, reader.Position - best.Start);
        return best.Lines.Count == 0 ? null : new(lines, best.Lines, (long)(best.Lines.Count * Math.Max(1, share)), best.IsLong);
    }

    /// <summary>A line as text, cut between two cells if it is very long.</summary>
    public static string Decode(ReadOnlySpan<byte> line)
    {
        if (line.Length > LongestLine)
        {
            line = line[..(line[..KeptOfLongLine].LastIndexOfAny(" \t;|,"u8) is > 0 and var end ? end : KeptOfLongLine)];
        }

        return TextEncoding.Decode(line).Trim('\uFEFF', '\x1A', '\0');
    }

    /// <summary>Counts numbers and words before the separator is known. Numbers in a sentence do not count.</summary>
    public static (int Numbers, int Words) Count(ReadOnlySpan<char> line)
    {
        if (Dialect.IsComment(line))
        {
            return default;
        }

        var (numbers, words, numberAlone) = (0, 0, false);
        foreach (var cellRange in line.SplitAny(Separators))
        {
            var cell = line[cellRange].Trim(" \"");
            var wordsBefore = words;
            foreach (var tokenRange in cell.Split(' '))
            {
                var token = cell[tokenRange].Trim('"');
                if (!token.ContainsAnyExcept(Numeric) && token.ContainsAnyInRange('0', '9') && !char.IsLetter(token[0]))
                {
                    numbers++;
                }
                else if (CellValue.Of(token).Kind is not (CellKind.Empty or CellKind.Missing) and var kind)
                {
                    (numbers, words) = kind == CellKind.Text ? (numbers, words + 1) : (numbers + 1, words);
                }
            }

            numberAlone |= words == wordsBefore && cell.ContainsAnyInRange('0', '9');
        }

        return (numberAlone || numbers >= words ? numbers : 0, words);
    }

    private sealed class NumericRun(long start)
    {
        public long Start => start;

        public bool IsLong { get; set; }

        public List<int> Lines { get; } = [];

        public int Numbers { get; private set; }

        /// <summary>The lines that have no word.</summary>
        public int WordlessLines { get; private set; }

        // Fewer rows are read if they are wide, which bounds the work.
        public bool IsEnough(long position) => Lines.Count >= EnoughRows
            || (Lines.Count > 0 && position - start >= (Lines.Count >= 3 * FewestTableRows ? EnoughBytes / 16 : EnoughBytes));

        public void Add(int line, int numbers, int words)
        {
            Lines.Add(line);
            Numbers += numbers;
            WordlessLines += words == 0 ? 1 : 0;
        }
    }
}
