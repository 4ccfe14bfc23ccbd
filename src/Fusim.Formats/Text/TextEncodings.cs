using System.Text;

namespace Fusim.Formats.Text;

/// <summary>Tells a text file's encoding from its first bytes.</summary>
internal static class TextEncodings
{
    public static Encoding Detect(ReadOnlySpan<byte> start, string path) => start switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..] =>
            throw new InputException(path, "this is a workbook or a zip archive, not text. Save it as CSV, or unpack it."),
        _ => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback()),
    };

    /// <summary>Whether a decoder of <see cref="Detect"/>'s has met bytes that are not UTF-8.</summary>
    public static bool FellBack(Decoder? decoder) => decoder?.Fallback is Windows1252Fallback { Used: true };

    /// <summary>Bytes that are not UTF-8 are Windows-1252. Deciding byte by byte needs no first pass over the file.</summary>
    private sealed class Windows1252Fallback : DecoderFallback
    {
        public bool Used { get; private set; }

        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Pending(this);

        private sealed class Pending(Windows1252Fallback owner) : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (text, next, owner.Used) = (Windows1252.GetString(bytesUnknown), 0, true);
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious() => next > 0 && --next >= 0;
        }
    }
}
