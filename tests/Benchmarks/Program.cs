using BenchmarkDotNet.Running;
using Biosweep.Benchmarks.Detection;
using Biosweep.Benchmarks.Formats;
using Biosweep.Benchmarks.Memory;
using Biosweep.Benchmarks.Platform;
using Biosweep.Benchmarks.Statistics;

if (args is ["detection", .. var rest])
{
    return DetectionScore.Run(rest);
}

if (args is ["hub", var served])
{
    return await HubLoad.RunAsync(served);
}

if (args is ["pages", var serving])
{
    return await PageTimes.RunAsync(serving);
}

if (args is ["text", .. var python])
{
    return TextSpeed.Run(python.FirstOrDefault() ?? "/usr/bin/python3");
}

if (args is ["overhead", var cli, var manifest])
{
    return Overhead.Run(cli, manifest);
}

if (args is ["memory", var command, .. var parts])
{
    return LongRecordings.Run(command, parts);
}

if (args is ["many", var published, var part, .. var most])
{
    return ManyRecordings.Run(published, part, most is [var count] ? int.Parse(count, provider: null) : null);
}

if (args is ["coverage"])
{
    return Coverage.Run();
}

if (args is ["permutations", var program, var recordings, .. var times])
{
    return Permutations.Run(program, recordings, times.FirstOrDefault() ?? "200");
}

BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
