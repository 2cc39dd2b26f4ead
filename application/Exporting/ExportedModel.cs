using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Exporting;

/// <summary>
/// A fitted classifier with its recipe. Its file is an envelope of a word, the card as JSON, and the classifier's numbers.
/// </summary>
internal sealed record ExportedModel(ModelCard Card, Classifier Classifier)
{
    private const string Kind = "biosweep model";

    /// <exception cref="InputException">The file is no model, is damaged, or is not for this version.</exception>
    /// <exception cref="NewerFormatException">A later version wrote it.</exception>
    public static ExportedModel Read(string path) => Decode(path, ReadBytes(path));

    /// <inheritdoc cref="Read"/>
    public static ExportedModel Decode(string path, byte[] bytes)
    {
        try
        {
            var envelope = new BinaryEnvelopeReader(path, bytes);
            if (envelope.ReadText() != Kind)
            {
                throw NoModel(path);
            }

            var card = envelope.ReadJson(ModelJson.Default.ModelCard);
            if (card.Versions.Features != FeatureExtractor.Version)
            {
                throw new InputException(path, $"The model learned from features of method version {card.Versions.Features}, "
                    + $"and this biosweep computes version {FeatureExtractor.Version}. Use biosweep {card.Versions.Biosweep}, "
                    + "or run the study and export it again.");
            }

            using var numbers = new MemoryStream(envelope.ReadArray<byte>());
            var model = new ExportedModel(card, Classifier.Load(numbers));
            return model.IsConsistent() ? model : throw envelope.Damaged("contradicts itself");
        }
        catch (DamagedBlobException)
        {
            throw new InputException(path, "The model is damaged or cut short. Copy it or export it again.");
        }
        catch (InvalidDataException unknown)
        {
            throw new InputException(path, $"{unknown.Message} Use the biosweep that exported it, or export it again.");
        }
    }

    public void Write(string path) => OutputFile.Write(path, "model", Encode().Span);

    public ReadOnlyMemory<byte> Encode()
    {
        using var numbers = new MemoryStream();
        Classifier.Save(numbers);
        var envelope = new BinaryEnvelopeWriter(numbers.Length, StoredFormat.Version);
        envelope.WriteText(Kind);
        envelope.WriteJson(Card, ModelJson.Default.ModelCard);
        envelope.WriteArray<byte>(numbers.GetBuffer().AsSpan(0, (int)numbers.Length));
        return envelope.Seal();
    }

    // Looks at the start first: a recording given in the model's place may be very large.
    private static byte[] ReadBytes(string path)
    {
        using var file = File.Exists(path) ? File.OpenRead(path) : throw new InputException(path, "There is no such model.");
        Span<byte> start = stackalloc byte[BinaryEnvelopeWriter.Magic.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(BinaryEnvelopeWriter.Magic) ? File.ReadAllBytes(path) : throw NoModel(path);
    }

    private static InputException NoModel(string path) =>
        new(path, "This is not a model. Name a file that `biosweep export` wrote, and then the recordings.");

    // A checksum shows that the file is as it was written, but anyone can write one.
    private bool IsConsistent()
    {
        var (input, channels) = (Card.Input, Card.Input.Channels);
        return Card.Classes.Count == Classifier.Classes && Card.Classes.All(name => name is not null)
            && channels.All(channel =>
                channel is { Rate: > 0, LowestRate: > 0, Units.Count: > 0 } && channel.Names?.Contains(null) != true)
            && (input.Symbols is null or [] || input.Symbols.Count == Card.Classes.Count && !input.Symbols.Contains(null))
            && input is { Choices.Count: > 0, Smooth: null or > 0 }
            && input.Choices.All(choice => choice?.Count == channels.Count && choice.All(channel => channel is not null))
            && Card.RecipeFor(input.Choices[0]) is var recipe && !FeatureRules.Check(recipe).Any()
            && recipe.Sets.Sum(set => (long)FeatureSets.Find(set)!.Width(channels.Count, input.Beats))
                == Classifier.Columns;
    }
}
