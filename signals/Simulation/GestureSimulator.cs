namespace Biosweep.Signals.Simulation;

/// <summary>
/// Synthetic EMG from a band of electrodes around a forearm. A gesture is a pattern of effort over the muscles beneath it.
/// Wearers differ in those patterns and in how the band sits; sessions differ a little in the second. No number was measured.
/// </summary>
internal static class GestureSimulator
{
    public const int Electrodes = 8;
    public const string LabelChannel = "gesture";

    private const int Muscles = 6;
    private const double HoldSeconds = 1.5;
    private const double PauseSeconds = 0.75;

    /// <summary>The time constant with which a muscle follows the cue.</summary>
    private const double ResponseSeconds = 0.04;

    private const double RestingEffort = 0.04;
    private const double Millivolts = 0.2;
    private const double NoiseMillivolts = 0.004;

    /// <summary>The usual effort of each muscle, in order around the arm, in each of <see cref="Gestures"/>.</summary>
    private static readonly double[][] Efforts =
    [
        [0.7, 0.7, 0.5, 0.4, 0.5, 0.5],
        [0.3, 0.3, 0.5, 0.7, 0.7, 0.5],
        [0.8, 0.9, 0.4, 0.2, 0.2, 0.3],
        [0.2, 0.2, 0.4, 0.9, 0.8, 0.3],
        [0.5, 0.4, 0.3, 0.3, 0.4, 0.6],
    ];

    /// <summary>The names of the labels 1, 2 and so on. The label 0 marks a pause.</summary>
    public static IReadOnlyList<string> Gestures { get; } = ["fist", "open", "flexion", "extension", "pinch"];

    /// <summary>
    /// The channels <c>emg1</c> to <c>emg8</c> in mV, then <see cref="LabelChannel"/>. Each gesture is held for 1.5 s in turn,
    /// with pauses of 0.75 s around it.
    /// </summary>
    public static Recording Simulate(int wearer, int session, double rate = 1000, int repetitions = 3)
    {
        Pcg32 person = new(wearer), take = new(wearer, stream: session + 1);
        var patterns = Array.ConvertAll(Efforts, usual => Array.ConvertAll(usual, effort => person.Around(effort, 0.2)));
        var pickup = Pickup(person, take);
        var (hold, pause) = ((int)Math.Round(HoldSeconds * rate), (int)Math.Round(PauseSeconds * rate));
        var labels = new double[(repetitions * Gestures.Count * (hold + pause)) + pause];
        for (var i = 0; i < repetitions * Gestures.Count; i++)
        {
            labels.AsSpan((i * (hold + pause)) + pause, hold).Fill((i % Gestures.Count) + 1);
        }

        double[][] muscles = [.. Enumerable.Range(0, Muscles).Select(muscle => Activity(muscle, patterns, labels, rate, take))];
        var electrodes = pickup.Select((gains, i) =>
            new Channel($"emg{i + 1}", "mV", rate, Samples.From(Mix(muscles, gains, take))));
        return new([.. electrodes, new(LabelChannel, null, rate, Samples.From(labels))]);
    }

    /// <summary>For each electrode, how strongly it picks up each muscle: more, the nearer it lies around the arm.</summary>
    private static double[][] Pickup(Pcg32 person, Pcg32 take)
    {
        var (turn, strength) = ((0.2 * person.Normal()) + (0.04 * take.Normal()), person.Around(Millivolts, 0.3));
        var gains = new double[Electrodes][];
        for (var i = 0; i < Electrodes; i++)
        {
            var (angle, contact) = (turn + (Math.Tau * i / Electrodes), take.Around(person.Around(strength, 0.12), 0.05));
            var nearness = Enumerable.Range(0, Muscles).Select(muscle => Math.Cos(angle - (Math.Tau * muscle / Muscles)));
            gains[i] = [.. nearness.Select(cosine => contact * Math.Exp(3 * (cosine - 1)))];
        }

        return gains;
    }

    /// <summary>Noise of about 30 to 200 Hz, scaled by an effort that differs from one repetition to the next.</summary>
    private static double[] Activity(int muscle, double[][] patterns, double[] labels, double rate, Pcg32 random)
    {
        var (follow, high, low) = (Smoothing(1 / ResponseSeconds), Smoothing(Math.Tau * 200), Smoothing(Math.Tau * 30));
        double target = RestingEffort, effort = RestingEffort, fast = 0, slow = 0;
        var activity = new double[labels.Length];
        for (var i = 0; i < labels.Length; i++)
        {
            if (i > 0 && labels[i] != labels[i - 1])
            {
                target = labels[i] == 0 ? RestingEffort : random.Around(patterns[(int)labels[i] - 1][muscle], 0.12);
            }

            effort += follow * (target - effort);
            fast += high * (random.Normal() - fast);
            slow += low * (fast - slow);
            activity[i] = effort * (fast - slow);
        }

        return activity;

        double Smoothing(double perSecond) => 1 - Math.Exp(-perSecond / rate);
    }

    private static double[] Mix(double[][] muscles, double[] gains, Pcg32 random)
    {
        var signal = new double[muscles[0].Length];
        for (var i = 0; i < signal.Length; i++)
        {
            signal[i] = NoiseMillivolts * random.Normal();
            for (var muscle = 0; muscle < Muscles; muscle++)
            {
                signal[i] += gains[muscle] * muscles[muscle][i];
            }
        }

        return signal;
    }
}
