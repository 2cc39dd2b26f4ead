namespace Biosweep.Silo.Clustered;

/// <summary>What silos and clients must agree on, beside the store.</summary>
internal sealed record ClusterSettings(Membership Membership, MutualTls? Tls);
