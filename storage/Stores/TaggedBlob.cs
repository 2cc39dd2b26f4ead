namespace Biosweep.Storage.Stores;

/// <summary>A blob whose tag came with it.</summary>
internal sealed class TaggedBlob(byte[] bytes, string tag) : Blob(bytes)
{
    public override string Tag => tag;
}
