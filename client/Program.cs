using System.Runtime.InteropServices;
using Biosweep.Client.Commands;
using Biosweep.Client.Output;

using var interruption = new CancellationTokenSource();
using var onCtrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return await CommandLine.RunAsync(args, Terminal.OfProcess(), interruption.Token);

// The first signal asks the command to stop; a second one ends the process.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.CancelAsync();
}

// ASP.NET Core's generator would otherwise make this class public.
internal sealed partial class Program;
