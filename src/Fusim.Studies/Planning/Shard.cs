using System.Globalization;

namespace Fusim.Studies;

/// <summary>One of several equal parts of a study's work, counted from 1. The parts interleave, so they take about equally long.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public const int Most = 10_000;

    public static Shard Whole { get; } = new(1, 1);

    public static Shard? Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
        && number >= 1 && number <= count && count <= Most ? new Shard(number, count) : null;

    public bool Owns(long index) => index % Count == Number - 1;

    public override string ToString() => $"{Number}/{Count}";
}
