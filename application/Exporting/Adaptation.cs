using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Quality;
using Biosweep.Studies;

namespace Biosweep.Application.Exporting;

/// <summary>
/// The recipe that makes one new recording like those that a model learned from, and what to tell the user of it.
/// </summary>
internal sealed class Adaptation
{
    // A study takes rates that agree to four digits as one.
    private const double SameRate = 1e-3;

    // So that 1000 Hz may stand in for 1024.
    private const double BandSlack = 0.95;

    private readonly ModelInput _input;
    private readonly ChannelMatch _match;
    private readonly Channel[] _channels;

    /// <param name="card">The model.</param>
    /// <param name="recording">The new recording.</param>
    /// <param name="path">Its file.</param>
    /// <param name="choice">The user's channels, or null for the model's.</param>
    /// <exception cref="UnusableSignalException">The recording does not fit the model.</exception>
    public Adaptation(ModelCard card, Recording recording, string path, IReadOnlyList<ChannelChoice>? choice)
    {
        string?[] names = [.. recording.Channels.Select(channel => channel.Name)];
        _input = card.Input;
        _match = new(_input, names, path, choice);
        _channels = [.. _match.Choice.Select(channel => recording.Channels[channel.IndexIn(names)])];
        for (var i = 0; i < _channels.Length; i++)
        {
            CheckRate(i);
            CheckUnit(i);
        }

        Recipe = card.RecipeFor(_match.Choice) with { Signal = AtModelRate() };
    }

    public FeatureRecipe Recipe { get; }

    /// <summary>What was done to the recording, and reasons to doubt its classes.</summary>
    public IEnumerable<string> Remarks()
    {
        var (signal, rate) = (_input.Signal, _channels[0].Rate!.Value);
        var seconds = _channels[0].Samples.Length / rate;
        var end = Math.Min(seconds, signal.Start + (signal.Duration ?? seconds));
        foreach (var remark in _match.Remarks)
        {
            yield return remark;
        }

        if (signal.Resample is null && Recipe.Signal.Resample is { } target)
        {
            yield return Sentence.Of($"It was resampled to the model's {target:G6} Hz.");
        }

        if (signal.Start > 0 || end < seconds - (1 / rate))
        {
            yield return Sentence.Of(
                $"As in the study, only {signal.Start:0.###} to {end:0.###} s of its {seconds:0.###} s are used.");
        }

        if (_input.Rows.Kind == RowKind.Recording && end - signal.Start < _input.ShortestSeconds / 2)
        {
            yield return Sentence.Of($"It gives {end - signal.Start:0.###} s, and every training recording gave "
                + $"{_input.ShortestSeconds:0.###} s or more. Some features depend on the length.");
        }

        for (var i = 0; i < _channels.Length; i++)
        {
            if (_input.Channels[i].NeedsUnit && Units.Normalise(_channels[i].Unit).Unit is null)
            {
                yield return $"{Label(i)} states no unit, like some training recordings. Its scale must be the same as theirs.";
            }

            foreach (var flaw in SignalQuality.Check(_channels[i], signal))
            {
                yield return _channels.Length == 1 ? flaw.Message : $"{Label(i)}: {flaw.Message}";
            }
        }
    }

    private static bool AreSame(double rate, double other) => Math.Abs((rate / other) - 1) <= SameRate;

    private string Label(int i) => _channels.Length == 1 ? "It" : $"Channel {_match.Choice[i]}";

    private void CheckRate(int i)
    {
        var (trained, band) = (_input.Channels[i], _input.Signal.Band);
        var highest = Math.Min(band?.High ?? double.MaxValue, Math.Min(trained.Rate, trained.LowestRate) / 2);
        if (_channels[i].Rate is not { } rate)
        {
            throw new UnusableSignalException($"{Label(i)} states no sampling rate; give one with --rate.");
        }

        if (rate < 2 * highest * BandSlack)
        {
            throw new UnusableSignalException(Sentence.Of($"{Label(i)} has a rate of {rate:G6} Hz, which is too low: the model "
                + $"learned from frequencies up to {highest:G6} Hz, and those take a rate of {2 * highest:G6} Hz."));
        }
    }

    private void CheckUnit(int i)
    {
        var (trained, unit) = (_input.Channels[i], Units.Normalise(_channels[i].Unit).Unit);
        if (trained.NeedsUnit && !trained.Units.Contains(unit))
        {
            var learned = $"the model's features depend on amplitude and were learned in "
                + string.Join(" and ", trained.Units.Select(known => known ?? "an unknown unit"));
            throw new UnusableSignalException(unit is null
                ? $"{Label(i)} states no unit, and {learned}. Give the file's unit with --unit."
                : $"{Label(i)} is in {_channels[i].Unit}, but {learned}, and neither can be turned into the other.");
        }
    }

    private SignalRecipe AtModelRate()
    {
        var (signal, rate) = (_input.Signal, _input.Channels[0].Rate);
        var hasModelRates = _channels.Zip(_input.Channels).All(pair => AreSame(pair.First.Rate!.Value, pair.Second.Rate));
        if (signal.Resample is not null || hasModelRates)
        {
            return signal;
        }

        if (!_input.Channels.All(channel => AreSame(channel.Rate, rate)))
        {
            var rates = string.Join(", ", _input.Channels.Select(channel => Sentence.Of($"{channel.Rate:G6}")));
            throw new UnusableSignalException(
                $"The model's channels each have their own rate, {rates} Hz, and the file's must have the same.");
        }

        // Where the training rate left no room for the band's upper edge there was no low-pass, and a faster file must get
        // none either.
        return signal with
        {
            Resample = rate,
            Band = signal.Band is { } band && band.High >= rate / 2 ? band with { High = double.MaxValue } : signal.Band,
        };
    }
}
