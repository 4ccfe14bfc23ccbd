namespace Fusim.Cli.Tests.RealData;

/// <summary>Protobuf by hand and by field number, so that the tests do not share the product's schema.</summary>
internal static class Wire
{
    public static byte[] Message(int field, params byte[][] parts) =>
        [.. Varint((field << 3) | 2), .. Varint(parts.Sum(part => part.Length)), .. Join(parts)];

    public static byte[] Whole(int field, long value) => [.. Varint(field << 3), .. Varint(value)];

    public static byte[] Real(int field, double value) => [.. Varint((field << 3) | 1), .. BitConverter.GetBytes(value)];

    /// <summary>A message of doubles in fields 1, 2, ...</summary>
    public static byte[] Reals(int field, params double[] values) => Message(field, [.. values.Select((value, i) => Real(i + 1, value))]);

    public static byte[] Join(params byte[][] parts) => [.. parts.SelectMany(part => part)];

    public static byte[] Trace(params IEnumerable<byte[]> messages) =>
        [.. messages.SelectMany(bytes => BitConverter.GetBytes(bytes.Length).Concat(bytes))];

    private static byte[] Varint(long value) => (ulong)value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >>> 7)];
}
