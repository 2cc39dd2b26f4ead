using Biosweep.Studies;

namespace Biosweep.Client.Output;

/// <summary>Asks a person at a terminal. A script is never asked.</summary>
internal static class Question
{
    extension(Terminal terminal)
    {
        /// <summary>Only someone who sees all that the command writes can agree to it.</summary>
        public bool CanAsk => terminal.ErrorIsScreen && !Console.IsInputRedirected && !Console.IsOutputRedirected;

        public bool Ask(string question)
        {
            terminal.Out.Flush();
            terminal.Error.Write($"{question} [y/N] ");
            return Console.ReadLine()?.Trim().ToUpperInvariant() is "Y" or "YES";
        }

        /// <summary>Shows the warnings. If there are any and someone can be asked, goes on only with a yes.</summary>
        public void WarnAndConfirm(IReadOnlyList<Notice> warnings, bool mayAsk)
        {
            foreach (var warning in warnings)
            {
                terminal.Warn(warning.Message);
            }

            if (warnings.Count > 0 && mayAsk && terminal.CanAsk && !terminal.Ask("Go on all the same?"))
            {
                throw new InputException("", "Nothing was sent.");
            }
        }
    }
}
