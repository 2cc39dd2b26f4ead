using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Signals.Formats;

public sealed class Hdf5SizeTests : ReaderTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void No_damaged_size_reserves_much_memory(bool isMat)
    {
        var sound = isMat ? MatWriter.Version73(true, ("emg", new MatArray([40, 1], Wave(40)))) : LabWriter.OpenSignals(500L);
        var refused = 0;

        // In so small a file, the high bytes of every size are zero.
        foreach (var at in Enumerable.Range(0, sound.Length).Skip(isMat ? 512 : 1).Where(at => sound[at] + sound[at - 1] == 0))
        {
            var (damaged, before) =
                ((byte[])[.. sound[..at], 0x70, .. sound[(at + 1)..]], GC.GetAllocatedBytesForCurrentThread());
            refused += new Specimen(("r", damaged)).Try(Folder.Path) is null ? 1 : 0;
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 50 << 20, $"Byte {at} reserves much memory.");
        }

        Assert.InRange(refused, 20, sound.Length);
    }
}
