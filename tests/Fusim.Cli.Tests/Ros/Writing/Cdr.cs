using System.Collections;
using System.Text;

namespace Fusim.Cli.Tests.Ros.Writing;

/// <summary>Writes CDR from bare values, with no definition, so that it shares nothing with the reader.</summary>
internal static class Cdr
{
    /// <summary>
    /// Each value's .NET type is its type in the message. An array is a struct or a fixed array; see <see cref="Sequence"/>.
    /// </summary>
    public static byte[] Of(object message, bool bigEndian = false)
    {
        List<byte> bytes = [0, bigEndian ? (byte)0 : (byte)1, 0, 0];
        Add(message);
        return [.. bytes];

        void Add(object value)
        {
            if (value is string text)
            {
                Add(Encoding.UTF8.GetByteCount(text) + 1);
                bytes.AddRange([.. Encoding.UTF8.GetBytes(text), 0]);
            }
            else if (value is IEnumerable parts)
            {
                foreach (object part in parts)
                    Add(part);
            }
            else
            {
                byte[] number = BytesOf(value);
                bytes.AddRange(new byte[-(bytes.Count - 4) & (number.Length - 1)]);
                bytes.AddRange(bigEndian ? Enumerable.Reverse(number) : number);
            }
        }
    }

    /// <summary>The items after their count.</summary>
    public static object[] Sequence(params object[][] items) => [items.Length, items];

    private static byte[] BytesOf(object number) => number switch
    {
        bool flag => [flag ? (byte)1 : (byte)0],
        byte small => [small],
        ushort whole => BitConverter.GetBytes(whole),
        int whole => BitConverter.GetBytes(whole),
        float real => BitConverter.GetBytes(real),
        _ => BitConverter.GetBytes((double)number),
    };
}
