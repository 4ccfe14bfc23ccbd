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

    public static List<byte[]> Messages(byte[] trace)
    {
        var messages = new List<byte[]>();
        for (int at = 0; at < trace.Length; at += 4 + messages[^1].Length)
            messages.Add(trace[(at + 4)..(at + 4 + BitConverter.ToInt32(trace, at))]);
        return messages;
    }

    /// <summary>The bytes of each occurrence of a field. A whole number has eight.</summary>
    public static IEnumerable<byte[]> Fields(this byte[] message, int field)
    {
        for (int at = 0; at < message.Length;)
        {
            long key = ReadVarint(message, ref at), whole = (key & 7) == 1 ? 8 : ReadVarint(message, ref at);
            byte[] value = (key & 7) == 0 ? BitConverter.GetBytes(whole) : message[at..(at += (int)whole)];
            if (key >> 3 == field)
                yield return value;
        }
    }

    /// <summary>The field at the end of a path of field numbers.</summary>
    public static byte[] At(this byte[] message, params int[] path) =>
        path.Aggregate(message, (outer, field) => outer.Fields(field).Single());

    /// <summary>Those of the doubles in fields 1, 2 and 3 that are set.</summary>
    public static double[] Triple(this byte[] message) =>
        [.. Enumerable.Range(1, 3).SelectMany(message.Fields).Select(bytes => BitConverter.ToDouble(bytes))];

    private static long ReadVarint(byte[] bytes, ref int at) => bytes[at++] is var first && first < 128
        ? first
        : (first & 127L) | (ReadVarint(bytes, ref at) << 7);

    private static byte[] Varint(long value) => (ulong)value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >>> 7)];
}
