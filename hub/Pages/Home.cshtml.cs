using Biosweep.Hub.Access;
using Biosweep.Hub.Shell;

namespace Biosweep.Hub.Pages;

[Needs(Operation.Identify)]
internal sealed class HomePage : ShellPage;
