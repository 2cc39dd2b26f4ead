using System.Globalization;
using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Binary;
using Parquet;
using Parquet.Schema;

namespace Biosweep.Signals.Formats.Parquet;

/// <summary>Reads the columns of numbers, times and text through Parquet.Net.</summary>
internal sealed partial class ParquetColumns(SourceFile file, GuardedStream stream, ParquetReader reader, bool verbatim)
{
    private const int LongestText = 64, UsualCellBytes = 12;
    private const string PandasIndex = "__index_level_0__";

    private readonly ParquetGuard _guard = new(file);

    /// <summary>The columns that may be signals or describe them, and the number of those that are not read.</summary>
    /// <param name="file">The table.</param>
    /// <param name="verbatim">Whether it is no recording, so that every column is wanted as it was written.</param>
    public static (List<ParquetColumn> Columns, int LeftOut) Read(SourceFile file, bool verbatim = false)
    {
        ParquetGuard.CheckFooter(file);
        using var stream = new GuardedStream(file);
        try
        {
            // The stream answers at once, so nothing is waited for.
            var reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
            return new ParquetColumns(file, stream, reader, verbatim).ReadAll();
        }
        catch (Exception error) when (error is not RecordingFormatException)
        {
            // The library reports damage with exceptions of every type, whose messages may quote the file.
            throw file.Error(
                $"It is damaged near byte {stream.Position:N0}, or uses an encoding that cannot be read. Save it again.", error);
        }
    }

    private (List<ParquetColumn>, int) ReadAll()
    {
        var (fields, rows) = (reader.Schema.Fields, reader.Metadata!.RowGroups.Sum(group => Math.Abs((double)group.NumRows)));
        file.CheckSize(fields.Count, rows, rows * fields.Count);
        file.CheckGrowth(rows * fields.Count * sizeof(float), verbatim ? Limits.UnpackedBytes : Limits.RecordingBytes);
        if (fields.Any(field => field is ListField or DataField { IsArray: true }))
        {
            throw file.Error("Its cells hold lists. "
                + (verbatim ? "Give each value a column." : "Save each recording by itself, with a row for each sample."));
        }

        // pandas puts its index last, and the reader of text looks for an unnamed one first.
        var columns = fields.Where(field => verbatim || !Identifier().IsMatch(field.Name))
            .OrderBy(field => field.Name != PandasIndex)
            .Select(field => (field is DataField data ? Column(data, (int)rows) : null) ?? Unread(field, (int)rows))
            .OfType<ParquetColumn>().ToList();
        return (columns.FindAll(column => column is { Count: > 0, IsUseless: false }), fields.Count - columns.Count);
    }

    // Blank, so that the reader of a table can say which column it went without.
    private ParquetColumn? Unread(Field field, int rows)
    {
        var column = verbatim ? ParquetColumn.In(new MemoryStream(), field.Name) : null;
        while (column?.Count < rows)
        {
            column.Add("");
        }

        return column;
    }

    private ParquetColumn? Column(DataField field, int rows) => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.SByte => Numbers<sbyte>(field, rows),
        TypeCode.Byte => Numbers<byte>(field, rows),
        TypeCode.Int16 => Numbers<short>(field, rows),
        TypeCode.UInt16 => Numbers<ushort>(field, rows),
        TypeCode.Int32 => Numbers<int>(field, rows),
        TypeCode.UInt32 => Numbers<uint>(field, rows),
        TypeCode.Int64 => Numbers<long>(field, rows),
        TypeCode.UInt64 => Numbers<ulong>(field, rows),
        TypeCode.Single => Numbers<float>(field, rows),
        TypeCode.Double => Numbers<double>(field, rows),
        TypeCode.Decimal => Numbers<decimal>(field, rows),
        TypeCode.Boolean => Values<bool>(field, rows, value => value ? "1" : "0"),
        TypeCode.DateTime => Varying(Values<DateTime>(
            field, rows, time => time.ToString("yyyy-MM-ddTHH:mm:ss.fffffff", CultureInfo.InvariantCulture), "")),
        _ when field.ClrType == typeof(ReadOnlyMemory<char>) || field.ClrType == typeof(string) =>
            Varying(Values<ReadOnlyMemory<char>>(field, rows, text => Plain(text.Span), "")),
        _ => null,
    };

    // A text or a date that never changes describes the recording, and as a cell it might pass for a number.
    private ParquetColumn Varying(ParquetColumn column)
    {
        column.IsUseless |= !verbatim && !column.Varies;
        return column;
    }

    private string Plain(ReadOnlySpan<char> text) => verbatim
        ? text.Trim().ToString()
        : new([.. text[..Math.Min(text.Length, LongestText)].ToArray().Select(c => char.IsControl(c) || c == '"' ? ' ' : c)]);

    private ParquetColumn Numbers<T>(DataField field, int rows)
        where T : struct, IFormattable => Values<T>(field, rows, value => value.ToString(null, CultureInfo.InvariantCulture));

    private ParquetColumn Values<T>(DataField field, int rows, Func<T, string> write, string absent = "NaN")
        where T : struct
    {
        // A heading that is a number would be taken for a sample.
        var heading = field.Name == PandasIndex ? "Unnamed: 0"
            : verbatim || HeaderText.Number(field.Name) is null ? Plain(field.Name)
            : $"Column {field.Name}";
        var room = verbatim ? new MemoryStream() : file.Spill.NewStream((long)rows * UsualCellBytes);
        var column = ParquetColumn.In(room, heading);
        column.IsUseless = !verbatim;
        for (var i = 0; i < reader.RowGroupCount; i++)
        {
            using var group = reader.OpenRowGroupReader(i);
            var (count, chunk) = ((int)group.RowCount, group.GetMetadata(field)!.MetaData!);
            stream.End = chunk.NumValues == count ? _guard.CheckPages(chunk) : throw new InvalidDataException();

            // The library gives the values that are not null, and a level for each row that says whether it has one.
            file.CheckGrowth((double)count * sizeof(float));
            var (dense, levels) = (new T[count], new int[count]);
            group.ReadRawAsync<T>(field, dense, field.MaxDefinitionLevel > 0 ? levels.AsMemory() : (Memory<int>?)null, null)
                .AsTask().GetAwaiter().GetResult();
            for (int row = 0, next = 0; row < count; row++)
            {
                var isPresent = levels[row] == field.MaxDefinitionLevel;
                column.Add(isPresent ? write(dense[next++]) : verbatim ? "" : absent);
                column.IsUseless &= !isPresent;
            }
        }

        return column;
    }

    // Data frames often repeat who was recorded in every row.
    [GeneratedRegex(
        @"^((patient|subject|participant|record|study|case|first|last|family|given|full)[ _.-]?(id|number|no|name)" +
        @"|patient|subject|participant|surname|mrn|dob|ssn|.*birth.*|accession.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Identifier();
}
