using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client;

/// <summary>Writes simulated recordings as WFDB records.</summary>
internal static class Synthetic
{
    public static void Emg(string header, int group, int seed, double rate = 1000, double seconds = 1)
    {
        // The two that overlap least come first, so that a few recordings tell two groups apart.
        MuscleProfile[] profiles = [MuscleProfile.Myopathic, MuscleProfile.Neuropathic, MuscleProfile.Healthy];
        var signal = EmgSimulator.Simulate(profiles[group], rate, seconds, seed);
        WfdbWriter.Write(header, new([new Channel("EMG", "mV", rate, Samples.From(signal))]));
    }

    public static void Ecg(string header, int seed, double rate = 128, double seconds = 60, string lead = "MLII")
    {
        var recording = EcgSimulator.Simulate(rate, seconds, seed);
        WfdbWriter.Write(header, recording with { Channels = [recording.Channels[0] with { Name = lead }] });
    }
}
