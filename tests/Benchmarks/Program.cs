using BenchmarkDotNet.Running;
using Biosweep.Benchmarks.Detection;
using Biosweep.Benchmarks.Formats;

if (args is ["detection", .. var rest])
{
    return DetectionScore.Run(rest);
}

if (args is ["text", .. var python])
{
    return TextSpeed.Run(python.FirstOrDefault() ?? "/usr/bin/python3");
}

BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
