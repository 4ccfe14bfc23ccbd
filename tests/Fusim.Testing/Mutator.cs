using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Fusim.Testing;

/// <summary>Damages a file: its bytes, its lines, and most of all its values, which gets past the syntax to the checks behind it.</summary>
internal static partial class Mutator
{
    private static readonly string[] Numbers =
    [
        "0", "-0", "1", "-1", "2", "0.5", "-0.5", "7", "90", "180", "-180", "360", "1000", "1e-9", "1e-300", "5e-324", "1e5", "1e9", "-1e9",
        "1e18", "1e308", "1e999", "2147483648", "9223372036854775807", "1700000000.123456789", "NaN", "-Infinity", "1,5", "",
    ];

    private static readonly string[] Values =
        ["null", "true", "[]", "{}", "[null]", "[[]]", "\"\"", "\"x\"", "\"\\ud800\"", "\"\\u0000\"", "=1+1", "2024-05-17T09:30:00Z"];

    private static readonly string[] Marks =
        [",", ";", "\t", "\"", "\n", "\r", " ", "#", "-", ".", "{", "}", "[", "]", ":", "/*", "\0", "\u00ff"];

    public static byte[] Mutate(byte[] sample, int seed)
    {
        // Neighbouring seeds of Random start with related draws.
        var random = new Random(BitConverter.ToInt32(SHA256.HashData(BitConverter.GetBytes(seed))));

        // Latin-1 maps bytes to characters one to one, so binary files pass through too.
        string text = Encoding.Latin1.GetString(sample);
        for (int changes = 1 + random.Next(5) / 2; changes > 0 && text.Length > 0; changes--)
            text = Change(text, random);
        return Encoding.Latin1.GetBytes(text);
    }

    private static string Change(string text, Random random)
    {
        int at = random.Next(text.Length), length = Math.Min(1 + random.Next(12), text.Length - at);
        return random.Next(18) switch
        {
            0 => Splice(text, at, 1, $"{(char)(text[at] ^ (1 << random.Next(8)))}"),
            1 => Splice(text, at, 1, $"{(char)random.Next(256)}"),
            2 => Splice(text, at, length, ""),
            3 => Splice(text, random.Next(text.Length), 0, text.Substring(at, length)),
            4 => Splice(text, at, random.Next(2), Pick(Marks, random)),
            5 => random.Next(2) == 0 ? text[..at] : Splice(text, at, length, new string('\u00ff', length)),
            6 or 7 => ChangeLines(text, random),
            8 => Replace(text, Token(), Pick(Values, random), random),
            9 => Replace(text, Token(), Token().Match(text, at).Value, random),
            10 or 11 or 12 => Replace(text, Number(), $"{Pick(["", "", "-"], random)}{random.Next(1, 10)}e{random.Next(-9, 7)}", random),
            _ => Replace(text, Number(), Pick(Numbers, random), random),
        };
    }

    private static string ChangeLines(string text, Random random)
    {
        var lines = text.Split('\n').ToList();
        int index = random.Next(lines.Count), kind = random.Next(3);
        string line = lines[index];
        if (kind != 0)
            lines.RemoveAt(index);
        if (kind != 1)
            lines.Insert(random.Next(lines.Count + 1), line);
        return string.Join('\n', lines);
    }

    private static string Replace(string text, Regex pattern, string value, Random random)
    {
        var (chosen, count) = ((Index: 0, Length: 0), 0);
        foreach (var match in pattern.EnumerateMatches(text))
            chosen = random.Next(++count) == 0 ? (match.Index, match.Length) : chosen;
        return Splice(text, chosen.Index, chosen.Length, value);
    }

    private static string Splice(string text, int at, int length, string value) => text[..at] + value + text[(at + length)..];

    private static string Pick(string[] choices, Random random) => choices[random.Next(choices.Length)];

    [GeneratedRegex(@"-?[0-9][0-9.]*")]
    private static partial Regex Number();

    [GeneratedRegex(@"""[^""\n]*""|[\w.-]+|\{[^{}\n]*\}|\[[^][\n]*\]")]
    private static partial Regex Token();
}
