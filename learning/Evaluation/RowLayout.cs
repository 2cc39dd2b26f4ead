namespace Biosweep.Learning.Evaluation;

/// <summary>Where each row of a table came from, which is all that a split may look at.</summary>
/// <param name="Labels">Each row's class, as an index into <paramref name="Classes"/>.</param>
/// <param name="Classes">The classes' names.</param>
/// <param name="Recordings">
/// Each row's recording, as an index into <paramref name="Info"/>. Its rows are in order of time.
/// </param>
/// <param name="Info">The recordings. Those with no row are ignored.</param>
public sealed record RowLayout(int[] Labels, IReadOnlyList<string> Classes, int[] Recordings, IReadOnlyList<RecordingInfo> Info);

/// <summary>What a split knows of a recording, or of an event: rows that it never parts, except within a recording.</summary>
/// <param name="Name">Its name, fit to print. Events of one recording share it.</param>
/// <param name="Subject">The person: site and code together, fit to print.</param>
/// <param name="Group">Its value in the column of <see cref="SplitRule.By"/>; empty if it has none.</param>
public sealed record RecordingInfo(string Name, string Subject, string Group);

/// <summary>Rows to learn from and rows to test on.</summary>
/// <param name="Name">What is tested, such as <c>fold 2</c>.</param>
/// <param name="Train">The training rows, ascending.</param>
/// <param name="Test">The test rows, ascending.</param>
public sealed record Split(string Name, int[] Train, int[] Test);
