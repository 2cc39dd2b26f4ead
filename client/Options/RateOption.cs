using System.CommandLine;
using System.Globalization;
using Biosweep.Signals.Formats;

namespace Biosweep.Client.Options;

/// <summary>The rate of files that state none. It is read the same way under every culture.</summary>
internal sealed class RateOption : Option<double?>
{
    public RateOption()
        : base("--rate")
    {
        (Description, HelpName) = ("Samples a second, for files that state no rate.", "HZ");
        CustomParser = argument =>
        {
            if (!double.TryParse(argument.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var rate)
                || !Limits.IsRate(rate))
            {
                argument.AddError($"{Name} takes the number of samples a second, such as 1000 or 1925.9.");
            }

            return rate;
        };
    }
}
