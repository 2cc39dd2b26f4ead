namespace Microsoft.CodeAnalysis;

/// <summary>
/// Hides a type from other assemblies, even from those that see internals. Every project compiles this folder, since the two
/// libraries share no assembly, and without it the copies would clash.
/// </summary>
[Embedded, AttributeUsage(AttributeTargets.All)]
internal sealed partial class EmbeddedAttribute : Attribute;
