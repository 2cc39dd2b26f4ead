using System.Reflection;
using System.Reflection.Emit;

namespace Biosweep.Client.Precompiling;

/// <summary>
/// Tells the precompiler of instances of generic code that it cannot foresee, such as those reached through an interface. The
/// form is its MIBC: an assembly whose code loads the token of each method.
/// </summary>
internal static class MethodProfile
{
    public static void Write(string path, IEnumerable<MethodBase> methods)
    {
        var assembly = new PersistedAssemblyBuilder(new("Profile"), typeof(object).Assembly);
        var module = assembly.DefineDynamicModule("Profile");
        var (group, index) = (Define("Methods"), Define("AssemblyDictionary").GetILGenerator());
        var list = group.GetILGenerator();
        foreach (var method in methods.Where(method => method.IsGenericMethod || method.DeclaringType is { IsGenericType: true }))
        {
            list.Emit(OpCodes.Ldtoken, method is ConstructorInfo constructor
                ? module.GetMethodMetadataToken(constructor)
                : module.GetMethodMetadataToken((MethodInfo)method));
            list.Emit(OpCodes.Pop);
        }

        // A group is read if the assemblies that it names are in the image.
        index.Emit(OpCodes.Ldstr, "System.Private.CoreLib;");
        index.Emit(OpCodes.Ldtoken, group);
        index.Emit(OpCodes.Pop);
        index.Emit(OpCodes.Ret);
        list.Emit(OpCodes.Ret);
        module.CreateGlobalFunctions();
        assembly.Save(path);

        MethodBuilder Define(string name) =>
            module.DefineGlobalMethod(name, MethodAttributes.Public | MethodAttributes.Static, null, null);
    }
}
