using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace Fusim.Studies;

/// <summary>
/// A line of a journal: eight hex digits of checksum, then tab-separated fields. The first line of a file holds the fingerprint. The
/// others hold a batch, a run, and for each tracker either its comma-separated values or <c>!</c> and its error.
/// </summary>
internal static class JournalLine
{
    private const int Prefix = 9;

    public static byte[] Of(string body) => Seal(Encoding.UTF8.GetBytes(body));

    public static byte[] Of(long batch, int run, ReadOnlySpan<Outcome> outcomes)
    {
        var body = new ArrayBufferWriter<byte>(1024);
        Write(body, batch);
        body.Write("\t"u8);
        Write(body, run);
        foreach (var outcome in outcomes)
        {
            body.Write("\t"u8);
            if (outcome.Values is not { } values)
            {
                body.Write(Encoding.UTF8.GetBytes("!" + outcome.Error));
                continue;
            }

            for (int i = 0; i < values.Length; i++)
            {
                body.Write(i > 0 ? ","u8 : []);
                Write(body, values[i]);
            }
        }

        return Seal(body.WrittenSpan);
    }

    /// <summary>The fields of a line without its line end, or nothing if it is torn or damaged.</summary>
    public static ReadOnlySpan<byte> Body(ReadOnlySpan<byte> line)
    {
        line = line.TrimEnd((byte)'\r');
        return line.Length > Prefix
            && uint.TryParse(line[..(Prefix - 1)], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint checksum)
            && checksum == Checksum(line[Prefix..]) ? line[Prefix..] : [];
    }

    public static bool TryReadKey(ReadOnlySpan<byte> body, out long batch, out int run)
    {
        run = 0;
        return long.TryParse(Take(ref body, '\t'), NumberStyles.None, CultureInfo.InvariantCulture, out batch)
            && int.TryParse(Take(ref body, '\t'), NumberStyles.None, CultureInfo.InvariantCulture, out run);
    }

    public static Outcome[] ReadOutcomes(ReadOnlySpan<byte> body, (int First, int Count) metrics)
    {
        var outcomes = new Outcome[body.Count((byte)'\t') - 1];
        Take(ref body, '\t');
        Take(ref body, '\t');
        foreach (ref var outcome in outcomes.AsSpan())
        {
            var field = Take(ref body, '\t');
            if (field.StartsWith((byte)'!'))
            {
                outcome = new Outcome(null, Encoding.UTF8.GetString(field[1..]));
                continue;
            }

            for (int i = 0; i < metrics.First; i++)
                Take(ref field, ',');
            double[] values = new double[metrics.Count];
            for (int i = 0; i < values.Length; i++)
                values[i] = double.Parse(Take(ref field, ','), NumberStyles.Float, CultureInfo.InvariantCulture);
            outcome = new Outcome(values, null);
        }

        return outcomes;
    }

    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> text, char separator)
    {
        int end = text.IndexOf((byte)separator);
        var field = end < 0 ? text : text[..end];
        text = end < 0 ? [] : text[(end + 1)..];
        return field;
    }

    private static void Write<T>(ArrayBufferWriter<byte> body, T number)
        where T : IUtf8SpanFormattable
    {
        number.TryFormat(body.GetSpan(32), out int length, default, CultureInfo.InvariantCulture);
        body.Advance(length);
    }

    private static byte[] Seal(ReadOnlySpan<byte> body)
    {
        byte[] line = new byte[Prefix + body.Length + 1];
        Checksum(body).TryFormat(line, out _, "x8", CultureInfo.InvariantCulture);
        line[Prefix - 1] = (byte)'\t';
        body.CopyTo(line.AsSpan(Prefix));
        line[^1] = (byte)'\n';
        return line;
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            crc = BitOperations.Crc32C(crc, value);
        return ~crc;
    }
}
