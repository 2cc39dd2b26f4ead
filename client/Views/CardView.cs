using Biosweep.Application.Exporting;
using Biosweep.Client.Output;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>An exported model, for a person to read.</summary>
internal static class CardView
{
    public static void Print(Terminal terminal, ModelCard card)
    {
        var (trial, size, input) = (card.Trial, card.Trained, card.Input);
        var rows = input.Rows.Noun;
        var channels = input.Channels.Select((channel, i) =>
        {
            var names = input.Choices.Select(choice => choice[i]).Distinct();
            var units = channel.NeedsUnit ? channel.Units.Select(unit => unit ?? "an unknown unit") : ["any unit"];
            return Sentence.Of($"{string.Join(" or ", names)} at {channel.Rate:G6} Hz, in {string.Join(" or ", units)}");
        });
        terminal.Say($"Trial:    #{card.TrialNumber}, {trial.Title}");
        terminal.Say($"Classes:  {string.Join(", ", card.Classes)}");
        terminal.Say($"Fitted:   on {Count(size.Rows, rows)} of {Count(size.Subjects, "subject")}");
        terminal.Say($"Channels: {string.Join("; ", channels)}");
        if (CardText.DescribeScores(card) is { } scores)
        {
            terminal.Say($"Scores:   {scores}");
        }

        terminal.Say($"Expect:   {CardText.Describe(card.Estimate)}");
    }
}
