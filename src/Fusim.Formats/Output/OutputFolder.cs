namespace Fusim.Formats.Output;

/// <summary>
/// Files that appear whole or not at all. Write them into <see cref="Staging"/>, then <see cref="Commit"/>; disposal without that
/// leaves the folder as it was.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private static readonly HashSet<OutputFolder> Unfinished = [];
    private readonly string folder;
    private readonly string[] inputs;
    private readonly List<string> created = [];

    /// <param name="folder">Made if it is missing.</param>
    /// <param name="inputs">The files that the command reads, which no output may replace.</param>
    public OutputFolder(string folder, params IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new InputException("--out", "the path is empty. Name a place to write to.");
        if (File.Exists(folder))
            throw new InputException(folder, "this is a file, and the output needs a folder. Choose another --out.");
        (this.folder, this.inputs) = (folder, [.. inputs.Select(RealPath.Of)]);
        for (string? step = Path.GetFullPath(folder); step is not null && !Path.Exists(step); step = Path.GetDirectoryName(step))
            created.Add(Path.TrimEndingDirectorySeparator(step));

        // Inside the folder, so that the last step is a rename on one file system.
        Staging = Path.Combine(folder, $".fusim-{Path.GetRandomFileName()}.partial");
        try
        {
            Directory.CreateDirectory(Staging);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, $"cannot write here. Choose another --out. {error.Message}");
        }

        lock (Unfinished)
            Unfinished.Add(this);
    }

    public string Folder => folder;

    /// <summary>The hidden folder that holds the files until they are all whole.</summary>
    public string Staging { get; }

    /// <summary>For a process that is told to end: removes what is half written, after any commit that is under way.</summary>
    public static void DiscardUnfinished()
    {
        lock (Unfinished)
            Array.ForEach([.. Unfinished], (OutputFolder output) => output.Dispose());
    }

    /// <summary>Where to write a file of this name.</summary>
    public string PathTo(string name)
    {
        RefuseIfProtected(name);
        return Path.Combine(Staging, name);
    }

    public FileStream Create(string name) => File.Create(PathTo(name));

    /// <summary>Moves the staged files into place.</summary>
    /// <param name="outdated">Files of an earlier result that would not fit this one. They are deleted unless written anew.</param>
    public void Commit(params IEnumerable<string> outdated)
    {
        string[] names = [.. Directory.GetFiles(Staging).Select(file => Path.GetFileName(file))];
        string[] stale = [.. outdated.Except(names).Where(name => File.Exists(Path.Combine(folder, name)))];
        foreach (string name in names.Concat(stale))
            RefuseIfProtected(name);
        foreach (string name in names)
        {
            // Without this a power cut could keep the rename and lose the bytes.
            using var file = new FileStream(Path.Combine(Staging, name), FileMode.Open, FileAccess.Write);
            file.Flush(flushToDisk: true);
        }

        lock (Unfinished)
        {
            foreach (string name in names)
                File.Move(Path.Combine(Staging, name), Path.Combine(folder, name), overwrite: true);
            foreach (string name in stale)
                File.Delete(Path.Combine(folder, name));
            created.Clear();
        }
    }

    public void Dispose()
    {
        lock (Unfinished)
            Unfinished.Remove(this);
        try
        {
            Directory.Delete(Staging, recursive: true);
            foreach (string empty in created.Distinct())
                Directory.Delete(empty);
        }
        catch (IOException)
        {
            // Another program has put files there, or has cleared up already.
        }
    }

    private void RefuseIfProtected(string name)
    {
        string target = Path.Combine(folder, name);
        if (Directory.Exists(target))
            throw new InputException(target, "this is a folder, and the output is a file. Choose another --out.");
        if (inputs.Contains(RealPath.Of(target), RealPath.Comparer))
            throw new InputException(target, "this is an input, and the output would replace it. Choose another --out.");
    }
}
