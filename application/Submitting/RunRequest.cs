using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>The path of a study file, and the options that change what it means.</summary>
internal sealed record RunRequest(string Study, long? Seed = null, bool DryRun = false)
{
    public ColumnChoice Columns { get; init; } = ColumnChoice.None;

    /// <summary>If given, <see cref="Study"/> is only a name for messages, and no path is opened.</summary>
    public SentStudy? Sent { get; init; }

    /// <inheritdoc cref="StudyReader.Read"/>
    public StudyFile? Read(List<Problem> problems) => StudyReader.Read(Study, problems, Sent?.Text);
}
