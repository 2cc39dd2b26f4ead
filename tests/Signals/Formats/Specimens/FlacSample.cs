namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Two synthetic 16-bit channels, and what the reference encoder made of them with <c>flac -8 -b 32</c>.</summary>
internal static class FlacSample
{
    public const int Length = 160;

    public static byte[] Encoded => Convert.FromBase64String(
        "ZkxhQ4AAACIAIAAgAAAWAABUF3AC8AAAAKDPr3ocGNY6/XuOE79De8HN//hrGAAfzgAABRQAAP//AD/////LmP/4axgBH9sXRAARBEhAA////+Kf" +
        "/B/74Af////gBWT/+GsYAh/kAvu9I9BsLI5tRCtHA1CPGmpeLtV3Od5E/7B1NdmOyHTaoa3O2bX6EKqYhQckFiN/HPurRWkV8ibgMc7wVxwVbqMU" +
        "/8D/vwA/////ax//+GuIAx9YGAZ2CU4LIAu4AUoJiZ0i0nQryMlJX6/mLBYRPiwmXLpJ0LUQAC22222220AkpP/4a4gEHzMY9Kn2Qfjr/F0BV+Mf" +
        "i58SFzxx1hilcvS96/T2xomjgsKHwgAFtttttttoL+0=");

    /// <summary>A constant, a parabola, noise and a wave, so that each block is coded in another way.</summary>
    public static double First(int i) => i switch
    {
        < 32 => 5,
        < 64 => i * i * 4,
        < 96 => ((long)i * i * i * 7919 % 65535) - 32767,
        _ => Math.Round(3000 * Math.Sin(i / 3.0)),
    };

    public static double Second(int i) => i < 96 ? -i : First(i) + (i % 2);
}
