namespace Biosweep.Application;

/// <summary>What a use case tells its caller while it works. It may do so from any thread.</summary>
internal abstract record ProgressUpdate;

/// <summary>So many of a stage's items are done. The total is 0 where it is unknown.</summary>
internal sealed record StageProgress(string Stage, int Done, int Total) : ProgressUpdate;

/// <summary>A sentence that cannot wait for the result.</summary>
internal sealed record Remark(string Message, bool IsWarning) : ProgressUpdate;

internal static class ProgressExtensions
{
    extension(IProgress<ProgressUpdate> progress)
    {
        public void Stage(string stage, int done, int total) => progress.Report(new StageProgress(stage, done, total));

        public void Note(string message) => progress.Report(new Remark(message, IsWarning: false));

        public void Warn(string message) => progress.Report(new Remark(message, IsWarning: true));
    }
}
