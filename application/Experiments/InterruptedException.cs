namespace Biosweep.Application.Experiments;

/// <summary>Ctrl-C, with a word on what became of the work.</summary>
internal sealed class InterruptedException(string advice) : OperationCanceledException(advice);
