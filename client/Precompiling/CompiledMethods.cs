using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Biosweep.Client.Precompiling;

/// <summary>Listens for the methods that the runtime compiles.</summary>
internal sealed class CompiledMethods : EventListener
{
    private const EventKeywords JitEvents = (EventKeywords)0x10;
    private const uint IsDynamic = 1;

    private readonly ConcurrentQueue<nint> _handles = [];
    private readonly TaskCompletionSource _heardAll = new();

    public List<MethodBase> Finish()
    {
        // Events arrive late and in order, so one more method marks their end.
        Last();
        _heardAll.Task.Wait(TimeSpan.FromSeconds(10));
        Dispose();
        return
        [
            .. _handles.Distinct()
                .Select(handle => MethodBase.GetMethodFromHandle(RuntimeMethodHandle.FromIntPtr(handle), declaringType: default))
                .OfType<MethodBase>(),
        ];
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
        {
            EnableEvents(eventSource, EventLevel.Verbose, JitEvents);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventName?.StartsWith("MethodLoadVerbose", StringComparison.Ordinal) == true
            && ((uint)Field("MethodFlags") & IsDynamic) == 0)
        {
            _handles.Enqueue((nint)(ulong)Field("MethodID"));
            if (Field("MethodName") is nameof(Last) && typeof(CompiledMethods).FullName!.Equals(Field("MethodNamespace")))
            {
                _heardAll.TrySetResult();
            }
        }

        object Field(string name) => eventData.Payload![eventData.PayloadNames!.IndexOf(name)]!;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Last()
    {
    }
}
