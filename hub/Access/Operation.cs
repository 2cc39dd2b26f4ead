namespace Biosweep.Hub.Access;

/// <summary>The things that can be done on a hub. The audit log knows them by their names in lower case.</summary>
internal enum Operation
{
    /// <summary>Ask who one is, or read the API's description.</summary>
    Identify,

    /// <summary>List datasets.</summary>
    Datasets,

    /// <summary>Look into a dataset's recordings, or draft a study from them.</summary>
    View,

    /// <summary>Read and write a site's container.</summary>
    Upload,
    Withdraw,

    /// <summary>Read a stored recording back from a site's container.</summary>
    Download,
    Run,
    Status,
    Cancel,
    Resume,
    Results,
    Report,
    Export,
    User,
    Audit,
    Prune,

    /// <summary>See silos, agents and the storage used.</summary>
    Monitor,

    /// <summary>Read the files of the computer that the hub runs on.</summary>
    Files,
}
