using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Rows;

namespace Biosweep.Tests.Client.Studies;

public sealed class WorkingMemoryTests
{
    private const long Megabyte = 1 << 20;

    private static readonly ChannelOutline[] Week = [new("I", "mV", 360, 360 * 604_800), new("II", "mV", 360, 360 * 604_800)];

    private static readonly RowRecipe Shapes = new(
        new([new() { Number = 1 }, new() { Name = "II" }], SignalRecipe.Ecg, ["shape"], new BeatWindow()), [["N"]], null, null);

    [Fact]
    public void The_estimate_follows_the_rows_that_are_kept_and_not_the_file()
    {
        var cropped = Shapes with { Features = Shapes.Features with { Signal = SignalRecipe.Ecg with { Duration = 10 } } };

        // A beat a second, with 128 doubles in each lead.
        Assert.InRange(WorkingMemory.Of(Week, isAnnotated: true, Shapes), 604_800 * 2048L, 2 * 604_800 * 2048L);
        Assert.InRange(WorkingMemory.Of(Week, isAnnotated: true, Shapes with { PerClass = 100 }), Megabyte, 200 * Megabyte);
        Assert.InRange(WorkingMemory.Of(Week, isAnnotated: true, cropped), 1, Megabyte);
    }

    [Fact]
    public void Detecting_the_beats_takes_more() =>
        Assert.True(WorkingMemory.Of(Week, isAnnotated: false, Shapes) > WorkingMemory.Of(Week, isAnnotated: true, Shapes));

    [Fact]
    public void A_recording_that_lacks_a_channel_needs_none() =>
        Assert.Equal(0, WorkingMemory.Of(Week[..1], isAnnotated: true, Shapes));
}
