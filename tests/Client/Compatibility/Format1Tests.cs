namespace Biosweep.Tests.Client.Compatibility;

public sealed class Format1Tests() : FixtureTests(format: 1, intervals: "percentile");
