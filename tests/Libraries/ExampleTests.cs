using System.Globalization;
using Biosweep.Learning;

namespace Biosweep.Tests.Libraries;

public sealed class ExampleTests : IDisposable
{
    private const int Windows = 4;

    private readonly TempFolder _folder = new();

    [Fact]
    public void The_examples_lead_from_files_to_a_score()
    {
        var blocks = Enumerable.Range(0, 20).Select(person => SignalsExample.Features(Record(person))).ToList();
        var features = new Matrix(20 * Windows, blocks[0].Names.Count, [.. blocks.SelectMany(block => block.Values.ToArray())]);
        int[] people = [.. Enumerable.Range(0, features.Rows).Select(row => row / Windows)];

        var score = LearningExample.Evaluate(features, [.. people.Select(person => person % 2)], people);

        Assert.Equal((20, 80), (score.Subjects, score.Confusion.Total));
        Assert.InRange(score.Confusion.BalancedAccuracy!.Value, 0.9, 1);
        Assert.InRange(score.Intervals!.BalancedAccuracy!.Low, 0.7, 0.85);
    }

    [Theory]
    [InlineData(nameof(SignalsExample))]
    [InlineData(nameof(LearningExample))]
    public void The_page_quotes_the_example(string name)
    {
        var lines = File.ReadAllLines(Repository.PathOf($"tests/Libraries/{name}.cs"));
        var usings = lines.TakeWhile(line => line.Length > 0);
        var method = lines.SkipWhile(line => line != "{").Skip(1).SkipLast(1).Select(line => line.Length > 0 ? line[4..] : line);

        Assert.Contains(
            string.Join('\n', ["```csharp", .. usings, "", .. method, "```"]).Replace("public static", "static"),
            File.ReadAllText(Repository.PathOf("docs/libraries.md")));
    }

    public void Dispose() => _folder.Dispose();

    // Two seconds of a noisy tone, higher and louder in every other person.
    private string Record(int person)
    {
        var (noise, size) = (new Random(person), 1 + (person % 2));
        var samples = Enumerable.Range(0, 4000).Select(i => (size * Math.Sin(0.2 * size * i)) + (0.1 * noise.NextDouble()));
        var lines = samples.Select(sample => sample.ToString("F5", CultureInfo.InvariantCulture));
        return _folder.Write($"{person}.txt", string.Join('\n', lines));
    }
}
