using Biosweep.Client.Commands;
using Biosweep.Client.Output;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
