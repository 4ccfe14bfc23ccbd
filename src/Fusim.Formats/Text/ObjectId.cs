using System.Globalization;

namespace Fusim.Formats.Text;

/// <summary>Objects' ids as numbers.</summary>
internal static class ObjectId
{
    /// <summary>A whole number as it is. Any other text, such as a UUID, stands for a 52-bit number that is always the same.</summary>
    public static long Of(string text)
    {
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number))
            return number;

        // FNV-1a.
        ulong hash = 14695981039346656037;
        foreach (char c in text)
            hash = (hash ^ c) * 1099511628211;
        return (long)((hash ^ (hash >> 52)) & ((1UL << 52) - 1));
    }
}
