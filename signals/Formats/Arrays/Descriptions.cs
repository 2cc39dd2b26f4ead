using Biosweep.Signals.Formats.Text.Headers;

namespace Biosweep.Signals.Formats.Arrays;

/// <summary>Finds units and rates in the text beside an array. The text itself is not kept, since it can name a person.</summary>
internal sealed class Descriptions(VariableSet variables, NumericVariable array)
{
    private const int MostLines = 16;
    private const int UnitWithin = 64;

    private static readonly string[] Names =
    [
        "description", "descriptions", "desc", "descr", "info", "comment", "comments", "note", "notes", "readme", "header",
        "beschreibung", "descripcion", "descrizione",
    ];

    private readonly string[] _lines = [.. Names.SelectMany(name => variables.Text(array.Path.Scope, name)).Take(MostLines)];

    /// <summary>The unit in a series' own line, as in <c>Biceps (1)[uV]</c>, or else the only voltage in the text.</summary>
    public string? UnitOf(int series)
    {
        var own = variables.Text(array.Path.Scope, Names);
        var line = own.Count == array.Series.Length ? own[series] : null;
        var unit = line is [.., ']' or ')'] ? HeadingText.Read(line[^Math.Min(line.Length, UnitWithin)..]).Unit : null;
        return unit is not null && (UnitNames.IsVoltage(unit) || (UnitNames.IsUnit(unit) && own.Count > 1)) ? unit
            : _lines.Length > 0 ? UnitNames.VoltageIn(line ?? string.Join('\n', _lines))
            : null;
    }

    /// <summary>The rate that the text gives, or null. One that it merely mentions yields to the user's.</summary>
    public double? Rate(double? given, ICollection<string> warnings)
    {
        var keyed = RateVariables.RateNames.SelectMany(name => variables.Text(array.Path.Scope, name).Take(1))
            .Select(text => $"fs={text}");
        RateStatement[] found = [.. keyed.Concat(_lines).Select(RateStatement.InPhrase).OfType<RateStatement>()];
        var stated = found.Any(rate => rate.Explicit);
        if (found.Where(rate => rate.Explicit == stated).Distinct().ToArray() is not [var only] || (!stated && given is not null))
        {
            return null;
        }

        if (!stated)
        {
            warnings.Add(Sentence.Of($"The rate of {only.Hertz:G6} Hz comes from a description. Check what it means."));
        }

        return only.Hertz;
    }
}
