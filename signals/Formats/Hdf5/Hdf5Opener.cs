using System.Reflection;
using System.Reflection.Emit;
using PureHDF;
using PureHDF.VOL.Native;

namespace Biosweep.Signals.Formats.Hdf5;

/// <summary>
/// Opens a file so that PureHDF reserves no memory for a damaged size. It allocates each field before it reads from the stream,
/// in a method of its internal driver, so this derives a driver at run time that asks us for the field instead.
/// </summary>
internal static class Hdf5Opener
{
    // Names and attributes; arrays are read in another way.
    private const int MostFieldBytes = 16 << 20;

    // An index of chunks is read a page at a time. Libraries write pages of 2¹⁰ entries.
    private const int MostPageBits = 20;

    private const string FieldReaderName = "ReadField";

    private static readonly Type Driver = DeriveDriver();

    public static NativeFile Open(Stream stream)
    {
        var driver = Activator.CreateInstance(Driver, stream)!;
        Driver.GetField(FieldReaderName)!.SetValue(driver, (Func<int, byte[]>)(count => ReadField(stream, count)));
        var open = typeof(NativeFile).GetMethod(
            "InternalOpen",
            BindingFlags.Static | BindingFlags.NonPublic,
            [Driver.BaseType!.BaseType!, typeof(string), typeof(bool), typeof(H5ReadOptions)])!;
        return (NativeFile)open.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [driver, "", false, null], null)!;
    }

    private static byte[] ReadField(Stream stream, int count)
    {
        var bytes = new byte[count <= Math.Min(MostFieldBytes, stream.Length - stream.Position) ? count : throw TooLarge()];
        stream.ReadExactly(bytes);

        // The signatures of the headers of a fixed and an extensible array.
        if ((bytes.SequenceEqual("FAHD"u8) ? 3 : bytes.SequenceEqual("EAHD"u8) ? 7 : 0) is > 0 and var pageBitsAt)
        {
            Span<byte> header = stackalloc byte[pageBitsAt + 1];
            stream.ReadExactly(header);
            stream.Position -= header[^1] <= MostPageBits ? header.Length : throw TooLarge();
        }

        return bytes;

        static InvalidDataException TooLarge() => new("A size is larger than it can be.");
    }

    private static Type DeriveDriver()
    {
        var library = typeof(H5File).Assembly;
        var parent = library.GetTypes().Single(type => type.Name == "H5StreamDriver");
        var assembly = AssemblyBuilder.DefineDynamicAssembly(new("Biosweep.Hdf5Driver"), AssemblyBuilderAccess.Run);
        var module = assembly.DefineDynamicModule("Biosweep.Hdf5Driver");

        // The runtime knows this attribute by its name, and lets the assembly that has it use another's internal types.
        var access = module.DefineType(
            "System.Runtime.CompilerServices.IgnoresAccessChecksToAttribute", default, typeof(Attribute));
        var code = access.DefineConstructor(MethodAttributes.Public, CallingConventions.HasThis, [typeof(string)])
            .GetILGenerator();
        code.Emit(OpCodes.Ret);
        assembly.SetCustomAttribute(new(access.CreateType().GetConstructors()[0], [library.GetName().Name]));

        // Driver(Stream stream) : base(stream, leaveOpen: true)
        var driver = module.DefineType("Driver", default, parent);
        code = driver.DefineConstructor(MethodAttributes.Public, CallingConventions.HasThis, [typeof(Stream)]).GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Ldc_I4_1);
        code.Emit(OpCodes.Call, parent.GetConstructor([typeof(Stream), typeof(bool)])!);
        code.Emit(OpCodes.Ret);

        // override byte[] ReadBytes(int count) => ReadField(count);
        var field = driver.DefineField(FieldReaderName, typeof(Func<int, byte[]>), FieldAttributes.Public);
        code = driver.DefineMethod("ReadBytes", MethodAttributes.Public | MethodAttributes.Virtual, typeof(byte[]), [typeof(int)])
            .GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldfld, field);
        code.Emit(OpCodes.Ldarg_1);
        code.Emit(OpCodes.Callvirt, field.FieldType.GetMethod("Invoke")!);
        code.Emit(OpCodes.Ret);
        return driver.CreateType();
    }
}
