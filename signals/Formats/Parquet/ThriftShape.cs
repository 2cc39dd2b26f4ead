namespace Biosweep.Signals.Formats.Parquet;

/// <summary>
/// The types that Parquet's specification gives the fields of its metadata. Parquet.Net reads a field as that type whatever the
/// file says, and then never notices the end of its input, so a file that says otherwise must not reach it.
/// </summary>
/// <param name="Type">The type in Thrift's compact protocol, with one code for all widths of number and for both flags.</param>
/// <param name="Parts">A structure's fields from the first, or a list's element.</param>
internal sealed record ThriftShape(int Type, params ThriftShape?[] Parts)
{
    private static readonly ThriftShape Flag = new(Thrift.True), Byte = new(Thrift.Byte), Number = new(Thrift.Int64);
    private static readonly ThriftShape Real = new(Thrift.Double), Bytes = new(Thrift.Binary), Empty = Struct();
    private static readonly ThriftShape Pairs = List(Struct(Bytes, Bytes)), Time = Struct(Flag, Struct(Empty, Empty, Empty));
    private static readonly ThriftShape Statistics = Struct(Bytes, Bytes, Number, Number, Bytes, Bytes, Flag, Flag, Number);
    private static readonly ThriftShape Cipher = Struct(Bytes, Bytes, Flag);

    private static readonly ThriftShape LogicalType = Struct(
        Empty, Empty, Empty, Empty, Struct(Number, Number), Empty, Time, Time, null, Struct(Byte, Flag), Empty, Empty, Empty,
        Empty, Empty, Struct(Byte), Struct(Bytes), Struct(Bytes, Number));

    private static readonly ThriftShape SchemaElement =
        Struct(Number, Number, Number, Bytes, Number, Number, Number, Number, Number, LogicalType);

    private static readonly ThriftShape ColumnMetaData = Struct(
        Number, List(Number), List(Bytes), Number, Number, Number, Number, Pairs, Number, Number, Number, Statistics,
        List(Struct(Number, Number, Number)), Number, Number, Struct(Number, List(Number), List(Number)),
        Struct(Struct(Real, Real, Real, Real, Real, Real, Real, Real), List(Number)));

    private static readonly ThriftShape ColumnChunk =
        Struct(Bytes, Number, ColumnMetaData, Number, Number, Number, Number, Struct(Empty, Struct(List(Bytes), Bytes)), Bytes);

    private static readonly ThriftShape RowGroup =
        Struct(List(ColumnChunk), Number, Number, List(Struct(Number, Flag, Flag)), Number, Number, Number);

    public static ThriftShape Footer { get; } = Struct(
        Number, List(SchemaElement), Number, List(RowGroup), Pairs, Bytes, List(Struct(Empty)), Struct(Cipher, Cipher), Bytes);

    public static ThriftShape PageHeader { get; } = Struct(
        Number, Number, Number, Number, Struct(Number, Number, Number, Number, Statistics), Empty, Struct(Number, Number, Flag),
        Struct(Number, Number, Number, Number, Number, Number, Flag, Statistics));

    public bool Allows(int type) => Type == type switch
    {
        Thrift.False => Thrift.True,
        >= Thrift.Int16 and <= Thrift.Int64 => Thrift.Int64,
        _ => type,
    };

    private static ThriftShape Struct(params ThriftShape?[] fields) => new(Thrift.Structure, fields);

    private static ThriftShape List(ThriftShape element) => new(Thrift.List, element);
}
