namespace Fusim.Studies;

/// <summary>Quotes command lines for a POSIX shell, so that it expands nothing in users' names.</summary>
internal static class Shell
{
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    public static string Quote(string word) =>
        word.Length > 0 && word[0] != '=' && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-+=.,/:".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
