namespace Fusim.Formats.Output;

/// <summary>
/// Files that appear all together or not at all, under the <see cref="OverwriteRule"/>. Write them into <see cref="Staging"/>, then
/// <see cref="Commit"/>; disposal without that leaves the folder as it was.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private const string LockName = ".fusim-lock";
    private static readonly HashSet<OutputFolder> Unfinished = [];
    private readonly string[] inputs;
    private readonly List<string> created = [];

    /// <param name="folder">Made if it is missing.</param>
    /// <param name="inputs">The files that the command reads, which no output may replace, even with <c>--force</c>.</param>
    public OutputFolder(string folder, params IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(folder))
            throw new InputException("--out", "the path is empty. Name a place to write to.");
        if (File.Exists(folder))
            throw new InputException(folder, "this is a file, and the output needs a folder. Choose another --out.");
        (Folder, this.inputs) = (folder, [.. inputs.Select(RealPath.Of)]);
        for (string? step = Path.GetFullPath(folder); step is not null && !Path.Exists(step); step = Path.GetDirectoryName(step))
            created.Add(Path.TrimEndingDirectorySeparator(step));

        try
        {
            Directory.CreateDirectory(folder);
            using var turn = TakeTurn();
            Stage = new StagingFolder(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, $"cannot write here. Choose another --out. {error.Message}");
        }

        lock (Unfinished)
            Unfinished.Add(this);
    }

    public string Folder { get; }

    /// <summary>The hidden folder that holds the files until they are all whole.</summary>
    public string Staging => Stage.Location;

    public StagingFolder Stage { get; }

    /// <summary>What the file holds, where the user chose its name.</summary>
    public FileKind? Kind { get; init; }

    /// <summary>
    /// For a call whose stated job is to replace these very files, such as <c>check --accept</c>. They are the user's from then on, so
    /// no record of them is kept.
    /// </summary>
    public bool ReplacesOnRequest { get; init; }

    /// <summary>File names, in any letter case, that a reader would take for part of the new output. Such files are removed.</summary>
    public IReadOnlyCollection<string> Displaces { get; set; } = [];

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

    /// <summary>Refuses now what <see cref="Commit"/> would refuse after long work.</summary>
    public void Expect(params IEnumerable<string> names)
    {
        using var turn = TakeTurn();
        var rule = new OverwriteRule(Folder, Kind);
        foreach (string name in names)
        {
            RefuseIfProtected(name);
            rule.RequireExpendable(name);
        }
    }

    /// <summary>Moves the staged files into place.</summary>
    /// <param name="outdated">Files of an earlier result that would not fit this one. Those that are fusim's own are deleted.</param>
    public void Commit(params IEnumerable<string> outdated)
    {
        var staged = Stage.Names.ToDictionary(name => name, name => WrittenFiles.Checksum(Path.Combine(Staging, name)));
        Array.ForEach([.. staged.Keys], FlushToDisk);

        using var turn = TakeTurn();
        var rule = new OverwriteRule(Folder, Kind);
        var leaving = staged.Keys.Where(name => Path.Exists(Path.Combine(Folder, name))).Union(Displaced(), RealPath.Comparer).ToList();
        foreach (string name in leaving)
        {
            RefuseIfProtected(name);
            if (!ReplacesOnRequest)
                rule.RequireExpendable(name, staged.GetValueOrDefault(name));
        }

        leaving.AddRange([.. outdated.Except(leaving, RealPath.Comparer).Where(name => !IsInput(name) && rule.MayClearAway(name))]);
        List<string> arriving = [.. staged.Keys];
        if (!ReplacesOnRequest)
        {
            StageRecord(rule.Written, leaving, staged);
            arriving.Add(WrittenFiles.FileName);
            leaving.AddRange(File.Exists(Path.Combine(Folder, WrittenFiles.FileName)) ? [WrittenFiles.FileName] : []);
        }

        lock (Unfinished)
        {
            if (!Unfinished.Contains(this))
                throw new IOException($"{Folder}: the command was stopped, and nothing was changed.");
            Stage.Exchange(leaving, arriving);
            created.Clear();
        }
    }

    public void Dispose()
    {
        lock (Unfinished)
            Unfinished.Remove(this);
        try
        {
            Stage.Dispose();
            foreach (string empty in created.Distinct())
                Directory.Delete(empty);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Another program has put files there, or has cleared up already.
        }
    }

    /// <summary>Commands that share a folder take turns at its record and its files.</summary>
    private IDisposable TakeTurn()
    {
        var turn = FileLock.Take(Path.Combine(Folder, LockName));
        StagingFolder.ClearLeftovers(Folder);
        return turn;
    }

    private IEnumerable<string> Displaced() => Displaces.Count == 0
        ? []
        : Directory.GetFiles(Folder).Select(path => Path.GetFileName(path))
            .Where(name => Displaces.Contains(name, StringComparer.OrdinalIgnoreCase)).Order(StringComparer.Ordinal);

    private void StageRecord(WrittenFiles written, List<string> leaving, Dictionary<string, string> staged)
    {
        written.Prune();
        leaving.ForEach(written.Remove);
        foreach (var (name, checksum) in staged)
            written.Add(name, checksum, Kind is null ? null : OutputPolicy.Current.Command);
        written.Write(Path.Combine(Staging, WrittenFiles.FileName));
        FlushToDisk(WrittenFiles.FileName);
    }

    // Without this a power cut could keep the rename and lose the bytes.
    private void FlushToDisk(string name)
    {
        using var file = new FileStream(Path.Combine(Staging, name), FileMode.Open, FileAccess.Write);
        file.Flush(flushToDisk: true);
    }

    private bool IsInput(string name) => inputs.Contains(RealPath.Of(Path.Combine(Folder, name)), RealPath.Comparer);

    private void RefuseIfProtected(string name)
    {
        string target = Path.Combine(Folder, name);
        if (Directory.Exists(target))
            throw new InputException(target, "this is a folder, and the output is a file. Choose another --out.");
        if (IsInput(name))
            throw new InputException(target, "this is an input, and the output would replace it. Choose another --out.");
        if (StagingFolder.IsReserved(name))
            throw new InputException(target, "fusim keeps its own records under such names. Choose another.");
    }
}
