using Fusim.Formats;
using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>Steps through the whole multiples of 1/rate, each to the nanosecond, also at Unix times.</summary>
internal sealed class FrameClock(double rateHz)
{
    private const decimal NanosecondsInSecond = 1_000_000_000;

    private readonly decimal rate = rateHz is >= FileLimits.MinRateHz and <= FileLimits.MaxRateHz
        ? (decimal)rateHz
        : throw new SettingException("rateHz", $"give a rate from {FileLimits.MinRateHz} to {FileLimits.MaxRateHz} Hz.");

    private long index;

    public Timestamp Time { get; private set; }

    public void Step() => Time = new Timestamp((long)decimal.Round(++index * NanosecondsInSecond / rate));

    /// <summary>Goes to the first multiple that is no earlier than a time.</summary>
    public void JumpTo(Timestamp time)
    {
        index = (long)decimal.Floor(time.Nanoseconds * rate / NanosecondsInSecond) - 1;
        do
            Step();
        while (Time < time);
    }
}
