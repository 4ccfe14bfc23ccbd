using System.Globalization;

namespace Fusim.Fusion;

/// <summary>A moment on the recording's clock, in whole nanoseconds, so that Unix times lose no precision.</summary>
/// <param name="Nanoseconds">Nanoseconds since the clock's zero.</param>
public readonly record struct Timestamp(long Nanoseconds) : IComparable<Timestamp>
{
    /// <summary>Seconds since the clock's zero. Subtract two timestamps to keep full precision.</summary>
    public double Seconds => Nanoseconds / 1e9;

    /// <summary>The nearest timestamp to a number of seconds.</summary>
    public static Timestamp FromSeconds(double seconds) => new((long)Math.Round(seconds * 1e9));

    /// <summary>This moment, moved by a number of seconds.</summary>
    public Timestamp AddSeconds(double seconds) => new(Nanoseconds + (long)Math.Round(seconds * 1e9));

    /// <summary>Seconds from <paramref name="earlier"/> to this moment.</summary>
    public double SecondsSince(Timestamp earlier) => (Nanoseconds - earlier.Nanoseconds) / 1e9;

    /// <inheritdoc/>
    public int CompareTo(Timestamp other) => Nanoseconds.CompareTo(other.Nanoseconds);

    /// <summary>The exact seconds as a decimal, with no trailing zeros.</summary>
    public override string ToString() => (Nanoseconds / 1_000_000_000m).ToString("0.#########", CultureInfo.InvariantCulture);

    /// <summary>Whether the left is earlier.</summary>
    public static bool operator <(Timestamp left, Timestamp right) => left.Nanoseconds < right.Nanoseconds;

    /// <summary>Whether the left is later.</summary>
    public static bool operator >(Timestamp left, Timestamp right) => left.Nanoseconds > right.Nanoseconds;

    /// <summary>Whether the left is no later.</summary>
    public static bool operator <=(Timestamp left, Timestamp right) => left.Nanoseconds <= right.Nanoseconds;

    /// <summary>Whether the left is no earlier.</summary>
    public static bool operator >=(Timestamp left, Timestamp right) => left.Nanoseconds >= right.Nanoseconds;
}
