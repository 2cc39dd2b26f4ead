namespace Biosweep.Studies;

/// <summary>The feature sets that are not computed from signals: those of <c>tables</c>, and a manifest's columns.</summary>
internal static class OwnSetNames
{
    /// <summary>Stands before a column's name, as a set's name does before a feature's.</summary>
    public const string ColumnSet = "column";

    /// <summary>Such as <c>own</c>, for <c>own</c> and for <c>own.slope</c>.</summary>
    public static string SourceOf(string set) => set.Split('.')[0];

    /// <summary>Such as <c>slope</c> for <c>own.slope</c>; null for a whole set.</summary>
    public static string? FeatureOf(string set) => set.Split('.', 2).ElementAtOrDefault(1);

    public static bool IsColumn(string set) => SourceOf(set) == ColumnSet;

    extension(Study study)
    {
        /// <summary>Those that some choice of features uses, in sorted order.</summary>
        public IReadOnlyList<string> OwnSets =>
            [.. study.Features.SelectMany(Study.SetsOf).Where(study.IsOwn).Distinct().Order(StringComparer.Ordinal)];

        /// <summary>False if no set needs a signal and no rows are cut from one, so that the recordings need not exist.</summary>
        public bool ReadsSignals => study is not { Beats: null, Events: null, Signal.Window: null, Features.Count: > 0 }
            || !study.Features.SelectMany(Study.SetsOf).All(study.IsOwn);

        /// <summary>The tables that are read, each a name and a path.</summary>
        public IEnumerable<KeyValuePair<string, string>> UsedTables => study.Tables?.Where(table =>
            study.OwnSets.Select(SourceOf).Contains(table.Key) || study.IsManifest(table.Value)) ?? [];

        /// <summary>The manifest's columns that are features.</summary>
        public IEnumerable<string> FeatureColumns => study.OwnSets.Where(IsColumn).Select(set => FeatureOf(set)!);

        /// <summary>The manifest's columns that are features or subgroups.</summary>
        public IEnumerable<string> DescribingColumns => study.FeatureColumns.Union(study.Groups ?? []);

        /// <summary>Those by which rows are split or normalised.</summary>
        public IEnumerable<string> DividingColumns => (study.Normalise ?? []).Prepend(study.Split.By).OfType<string>();

        public bool IsOwn(string set) => IsColumn(set) || study.Tables?.ContainsKey(SourceOf(set)) == true;

        /// <summary>Columns never are: within a subject their age is constant, and standardising would erase it.</summary>
        public bool IsNormalised(string set) => study.Normalise is not null && !IsColumn(set);

        /// <summary>Whether a table also stands for a manifest, as it may where no signal is read.</summary>
        public bool IsManifest(string? path) => study.Tables?.Values.Contains(path) == true && !study.ReadsSignals
            && study.Data.Any(source => source.Recordings == path);
    }
}
