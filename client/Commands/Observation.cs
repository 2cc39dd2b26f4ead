using System.Diagnostics;
using Biosweep.Client.Output;
using Biosweep.Grains;
using Biosweep.Silo.Observing;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Telemetry around the commands that store or compute.</summary>
internal static class Observation
{
    public static async Task<int> RunAsync(Verb verb, Terminal terminal, Func<Task<int>> run)
    {
        var service = verb switch
        {
            SiloCommand => "biosweep-silo",
            ServeCommand => "biosweep-hub",
            AgentCommand => "biosweep-agent",
            RunCommand or DemoCommand or ResumeCommand or UploadCommand => "biosweep-client",
            _ => null,
        };
        var isServer = verb is SiloCommand or ServeCommand or AgentCommand;
        if (service is null || TelemetryExport.Start(service, Product.Version, isServer, terminal.Warn) is not { } export)
        {
            return await run();
        }

        try
        {
            // A server's spans belong to its clients' traces.
            return await (isServer ? run() : TraceAsync(verb.Name, run));
        }
        finally
        {
            terminal.Out.Flush();
            if (!await export.FinishAsync())
            {
                terminal.Warn($"The collector at {TelemetryExport.EndpointVariable} did not take all the telemetry.");
            }
        }
    }

    private static async Task<int> TraceAsync(string name, Func<Task<int>> run)
    {
        using var span = Telemetry.Source.StartActivity(name);
        try
        {
            return await run();
        }
        catch (Exception fault)
        {
            // The message names the user's files.
            span?.SetStatus(ActivityStatusCode.Error, fault.GetType().Name);
            throw;
        }
        finally
        {
            // A list of traces shows their names alone.
            span?.DisplayName = $"{name} {span.GetTagItem(Telemetry.ExperimentTag)}".TrimEnd();
        }
    }
}
