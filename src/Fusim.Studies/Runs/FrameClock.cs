using Fusim.Formats;
using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>Steps through key frames or, without any, the whole multiples of 1/rate, each to the nanosecond, also at Unix times.</summary>
internal sealed class FrameClock(double rateHz, IReadOnlyList<Timestamp>? keyFrames = null)
{
    private const decimal NanosecondsInSecond = 1_000_000_000;

    // After the last key frame: an hour later than any scan may be.
    private static readonly Timestamp Never = new Timestamp(FileLimits.TimeNanoseconds).AddSeconds(3600);

    private readonly Timestamp[]? keys = keyFrames?.Distinct().Order().ToArray();

    private readonly decimal rate = rateHz is >= FileLimits.MinRateHz and <= FileLimits.MaxRateHz
        ? (decimal)rateHz
        : throw new SettingException("rateHz", $"give a rate from {FileLimits.MinRateHz} to {FileLimits.MaxRateHz} Hz.");

    private long index;

    public Timestamp Time { get; private set; }

    public void Step() => Time = keys is null
        ? new Timestamp((long)decimal.Round(++index * NanosecondsInSecond / rate))
        : ++index < keys.Length ? keys[index] : Never;

    /// <summary>Goes to the first frame that is no earlier than a time.</summary>
    public void JumpTo(Timestamp time)
    {
        index = (keys is null ? (long)decimal.Floor(time.Nanoseconds * rate / NanosecondsInSecond) : KeysBefore(time)) - 1;
        do
            Step();
        while (Time < time && Time != Never);
    }

    private int KeysBefore(Timestamp time) => Array.BinarySearch(keys!, time) is var place && place < 0 ? ~place : place;
}
