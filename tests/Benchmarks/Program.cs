using BenchmarkDotNet.Running;
using Biosweep.Benchmarks.Detection;

if (args is ["detection", .. var rest])
{
    return DetectionScore.Run(rest);
}

BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
