using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Storage.Stores;

public sealed class FolderStoreTests : StoreContract, IDisposable
{
    private readonly TempFolder _folder = new();

    private protected override IStore Store => new FolderStore(_folder["store"]);

    [Fact]
    public async Task A_lock_has_one_holder_until_it_is_let_go()
    {
        var path = _folder["locks/a"];
        using (var held = await FileLock.TryTakeAsync(path))
        {
            Assert.NotNull(held);
            Assert.Null(await FileLock.TryTakeAsync(path));
            Assert.True(FileLock.IsHeld(path));
        }

        Assert.False(FileLock.IsHeld(path));
    }

    public void Dispose() => _folder.Dispose();
}
