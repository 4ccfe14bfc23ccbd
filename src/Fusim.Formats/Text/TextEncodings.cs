using System.Text;
using System.Text.RegularExpressions;

namespace Fusim.Formats.Text;

/// <summary>Tells a text file's encoding from its first bytes.</summary>
internal static partial class TextEncodings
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

    /// <summary>The characters that a decoder of <see cref="Detect"/>'s has made of bytes that are not UTF-8; null if none.</summary>
    public static IReadOnlySet<char>? Guessed(Decoder? decoder) => (decoder?.Fallback as Windows1252Fallback)?.Guessed;

    /// <summary>
    /// Western words have accents among plain letters. Other scripts, read as Windows-1252, give runs of four or more accents and signs,
    /// or the bytes that it leaves undefined. One sign repeated, as in a rule of dashes, is no such run.
    /// </summary>
    public static bool CouldBeWestern(string text) =>
        !text.AsSpan().ContainsAnyInRange('\u0080', '\u009f') && NonAsciiRun().Matches(text).All(run => run.Value.Distinct().Count() < 3);

    [GeneratedRegex(@"[^\x00-\x7f]{4,}")]
    private static partial Regex NonAsciiRun();

    /// <summary>Bytes that are not UTF-8 are Windows-1252. Deciding byte by byte needs no first pass over the file.</summary>
    private sealed class Windows1252Fallback : DecoderFallback
    {
        public HashSet<char>? Guessed { get; private set; }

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
                (text, next) = (Windows1252.GetString(bytesUnknown), 0);
                (owner.Guessed ??= []).UnionWith(text);
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious() => next > 0 && --next >= 0;
        }
    }
}
