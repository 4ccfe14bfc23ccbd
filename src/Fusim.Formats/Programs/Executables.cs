namespace Fusim.Formats.Programs;

/// <summary>Finds programs as a shell would. .NET itself looks in fusim's folders first, and never in the child's.</summary>
internal static class Executables
{
    private const UnixFileMode MayRun = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static bool IsPath(string word) => word.Contains('/') || word.Contains(Path.DirectorySeparatorChar);

    /// <summary>The full path of a command's first word; null if there is no such program.</summary>
    /// <param name="word">A path from the folder, or a name to look for on the PATH.</param>
    /// <param name="folder">Where the command runs.</param>
    public static string? Find(string word, string folder)
    {
        string[] places = IsPath(word) ? [""] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        return places.Where(place => place.Length > 0 || IsPath(word))
            .SelectMany(place => endings.Select(ending => Path.GetFullPath(Path.Combine(folder, place, word + ending))))
            .FirstOrDefault(path => File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & MayRun) != 0));
    }

    /// <summary>Why <see cref="Find"/> found nothing, and the cure.</summary>
    public static string WhyNotFound(string word, string folder)
    {
        string quoted = Text.PlainText.Quote(word);
        bool isThere = File.Exists(Path.Combine(folder, word));
        return (IsPath(word), isThere) switch
        {
            (true, true) => $"{quoted} may not be run. Use chmod +x, or put its interpreter before it.",
            (false, true) => $"{quoted} is not on the PATH. Write it as \"./{word}\", or put its interpreter before it.",
            _ when word.Contains(' ') => $"there is no program {quoted}. Give each word apart, as in [\"python3\", \"mine.py\"].",
            (true, false) => $"there is no program {quoted} in {Path.GetFullPath(folder)}. Build it, or correct the path.",
            _ => $"there is no program {quoted} on the PATH. Install it, or give its path.",
        };
    }
}
