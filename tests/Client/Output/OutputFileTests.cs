using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Tests.Client.Output;

public sealed class OutputFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void A_file_in_the_place_of_a_folder_is_named_as_the_cause()
    {
        var blocker = _folder.Write("notes.txt", "");

        var refusal = Assert.Throws<InputException>(() =>
            OutputFile.Write(Path.Combine(blocker, "a", "r.html"), "report", "x"u8));

        Assert.EndsWith($"The report cannot be written there. {blocker} is a file, not a folder.", refusal.Message);
    }

    [Fact]
    public void A_folder_that_takes_no_files_is_named_as_the_cause()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs /proc, in which not even root can write.");

        var refusal = Assert.Throws<InputException>(() => OutputFile.Write("/proc/r.html", "report", "x"u8));

        Assert.EndsWith("The folder /proc does not let you make files in it.", refusal.Message);
    }

    [Fact]
    public void A_link_is_written_through_and_nothing_is_left_aside()
    {
        File.CreateSymbolicLink(_folder["link"], _folder.Write("target", "old"));

        OutputFile.Write(_folder["link"], "report", "new"u8);
        OutputFile.Write(_folder["plain"], "report", "new"u8);

        Assert.Equal(["new", "new", "new"], Directory.GetFiles(_folder.Path).Select(File.ReadAllText));
    }

    public void Dispose() => _folder.Dispose();
}
