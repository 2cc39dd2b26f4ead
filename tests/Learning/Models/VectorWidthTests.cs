using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class VectorWidthTests
{
    /// <summary>Stored results are reused for as long as a model's version stands, so new scores need a new version.</summary>
    [Theory]
    [InlineData("forest trees=6 weights=balanced", 9, 1, 789997161u)]
    [InlineData("bagging trees=2 min_leaf=4", 9, 1, 3615316870u)]
    [InlineData("knn k=5", 11, 2, 559391234u)]
    [InlineData("knn k=5", 37, 2, 3838483405u)]
    [InlineData("pnn spread=1.5", 11, 1, 721660666u)]
    [InlineData("mlp epochs=3", 19, 1, 3025295328u)]
    [InlineData("lda", 19, 1, 437735226u)]
    [InlineData("svm c=3", 19, 1, 4169444261u)]
    [InlineData("templates method=kmeans cluster_size=5", 70, 1, 1378091453u)]
    public void Scores_change_only_with_the_model_s_version(string trial, int columns, int version, uint checksum)
    {
        var (scores, importance) = Predict(trial, Blobs([330, 90, 41], columns, gap: 1), Noise(50, columns, seed: 2));

        double[] all = [.. scores.Values, .. importance ?? []];
        Assert.Equal((version, checksum), (Parse(trial).Model.Version, Crc32.HashToUInt32(MemoryMarshal.AsBytes(all.AsSpan()))));
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512")]
    [InlineData("DOTNET_EnableAVX2")]
    public async Task They_are_the_same_with_narrower_vectors(string instructions)
    {
        var tests = Path.Combine(AppContext.BaseDirectory, typeof(VectorWidthTests).Assembly.GetName().Name!);
        var method = $"*.{nameof(Scores_change_only_with_the_model_s_version)}";
        var start = new ProcessStartInfo(tests, ["-automated", "-method", method])
        {
            RedirectStandardOutput = true,
            Environment = { [instructions] = "0" },
        };

        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.True(process.ExitCode == 0 && output.Contains("test-passed", StringComparison.Ordinal), output);
    }
}
