namespace Fusim.Formats.Text;

/// <summary>Matches names as people type them.</summary>
internal static class Spelling
{
    private const int MostListed = 24;

    /// <summary>A name without case or separators, so that <c>Range Rate</c>, <c>range_rate</c> and <c>rangeRate</c> are one.</summary>
    public static string Fold(string name)
    {
        var folded = new char[name.Length];
        int length = 0;
        foreach (char c in name)
        {
            if (c is not ('_' or '-') && !char.IsWhiteSpace(c))
                folded[length++] = char.ToLowerInvariant(c);
        }

        return new string(folded, 0, length);
    }

    /// <summary>The choice that is this name but for case and separators.</summary>
    public static string? Find(string name, IEnumerable<string> choices)
    {
        string folded = Fold(name);
        return choices.FirstOrDefault(choice => choice == name) ?? choices.FirstOrDefault(choice => Fold(choice) == folded);
    }

    /// <summary>The cure for an unknown name, as a sentence: the nearest choice, or else all of them.</summary>
    public static string Suggest(string name, IEnumerable<string> choices)
    {
        var all = choices.ToList();
        if (Nearest(name, all) is { } nearest)
            return $"Did you mean {PlainText.Quote(nearest)}?";
        return all.Count == 0
            ? "There is none to choose from."
            : $"Choose from: {string.Join(", ", all.Take(MostListed))}{(all.Count > MostListed ? ", ..." : ".")}";
    }

    public static string? Nearest(string name, IEnumerable<string> choices)
    {
        string typed = Fold(name);
        string? best = null;
        int least = 1 + Math.Min(3, typed.Length / 3);
        foreach (string choice in choices)
        {
            string folded = Fold(choice);
            bool extends = Math.Min(typed.Length, folded.Length) >= 3
                && (folded.StartsWith(typed, StringComparison.Ordinal) || typed.StartsWith(folded, StringComparison.Ordinal));
            int distance = Math.Abs(typed.Length - folded.Length) > 3 || typed.Length > 100 ? int.MaxValue : Distance(typed, folded);
            if (extends && best is null && distance >= least)
                best = choice;
            else if (distance < least)
                (best, least) = (choice, distance);
        }

        return best;
    }

    /// <summary>Whether a word is one edit away from a name of five or more characters, and so is probably a typo of it.</summary>
    public static bool IsTypo(string word, string name) =>
        name.Length >= 5 && Math.Abs(word.Length - name.Length) <= 2 && Distance(Fold(word), Fold(name)) == 1;

    /// <summary>Edits from one to the other, where a swap of neighbours is one edit.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
