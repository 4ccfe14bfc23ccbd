namespace Fusim.Formats.Output;

/// <summary>
/// The hidden folder in which new files wait, and their exchange with the old ones. First all the old files move aside, and only then
/// do the new ones move in. So an exchange that fails can be undone, and one that is killed can be undone or finished by the next command.
/// </summary>
/// <remarks>Whoever makes one, exchanges files or clears leftovers holds the lock of the output folder.</remarks>
internal sealed class StagingFolder : IDisposable
{
    private const string Prefix = ".fusim-", Suffix = ".partial";
    private const string OwnerLock = ".fusim-owner";

    // One folder holds the old files. Its change of name marks the moment from which the new files count.
    private const string SetAside = ".fusim-aside", Replaced = ".fusim-replaced";

    private readonly string folder;
    private readonly IDisposable? owner;

    /// <param name="folder">The output folder. Being inside it makes every move a rename on one file system.</param>
    public StagingFolder(string folder)
    {
        (this.folder, Location) = (folder, Path.Combine(folder, Prefix + Path.GetRandomFileName() + Suffix));
        Directory.CreateDirectory(Location);
        owner = FileLock.TryTake(Path.Combine(Location, OwnerLock));
    }

    public string Location { get; }

    /// <summary>The staged files, without fusim's hidden ones.</summary>
    public string[] Names => [.. NamesIn(Location).Where(name => !IsReserved(name)).Order(StringComparer.Ordinal)];

    /// <summary>Renames a file. Tests put one here that fails.</summary>
    public Action<string, string> Move { get; set; } = File.Move;

    public static bool IsReserved(string name) => name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>Removes the staging folders of commands that were killed, and leaves whichever result was whole.</summary>
    public static void ClearLeftovers(string folder)
    {
        foreach (var left in new DirectoryInfo(folder).GetDirectories($"{Prefix}*{Suffix}").Where(left => left.LinkTarget is null))
        {
            try
            {
                using (var abandoned = FileLock.TryTake(Path.Combine(left.FullName, OwnerLock)))
                {
                    if (abandoned is null)
                        continue;
                }

                if (Directory.Exists(Path.Combine(left.FullName, Replaced)))
                    MoveMissing(left.FullName, folder);
                else if (Path.Combine(left.FullName, SetAside) is var aside && Directory.Exists(aside))
                    MoveMissing(aside, folder);
                left.Delete(recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is another user's, or its owner is removing it just now.
            }
        }
    }

    /// <summary>Takes the old files out of the output folder and puts the new ones in, or else changes nothing.</summary>
    public void Exchange(IEnumerable<string> oldNames, IEnumerable<string> newNames)
    {
        string aside = Directory.CreateDirectory(Path.Combine(Location, SetAside)).FullName, replaced = Path.Combine(Location, Replaced);
        var placed = new List<string>();
        string current = "";
        try
        {
            foreach (string name in oldNames)
                Move(Path.Combine(folder, current = name), Path.Combine(aside, name));
            Directory.Move(aside, replaced);
            foreach (string name in newNames)
            {
                Move(Path.Combine(Location, name), Path.Combine(folder, current = name));
                placed.Add(name);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            foreach (string name in placed)
                File.Move(Path.Combine(folder, name), Path.Combine(Location, name));
            if (Directory.Exists(replaced))
                Directory.Move(replaced, aside);
            MoveMissing(aside, folder);
            Directory.Delete(aside, recursive: true);
            throw CannotReplace(Path.Combine(folder, current), error);
        }
    }

    public static InputException CannotReplace(string path, Exception error) => new(
        path, $"this file cannot be replaced, so nothing was changed. Close any program that holds it open. {error.Message}");

    public void Dispose()
    {
        owner?.Dispose();

        // If even the undoing failed, the old files are still in here, and the next command puts them back.
        if (Directory.Exists(Location) && !Directory.Exists(Path.Combine(Location, SetAside)))
            Directory.Delete(Location, recursive: true);
    }

    private static IEnumerable<string> NamesIn(string path) => Directory.GetFiles(path).Select(file => Path.GetFileName(file));

    private static void MoveMissing(string from, string to)
    {
        foreach (string name in NamesIn(from).Where(name => !Path.Exists(Path.Combine(to, name))))
            File.Move(Path.Combine(from, name), Path.Combine(to, name));
    }
}
