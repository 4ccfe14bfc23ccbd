namespace Fusim.Formats.Output;

/// <summary>The one rule for every output: replace or delete only what fusim wrote and nobody has changed, unless forced.</summary>
/// <param name="folder">The output folder.</param>
/// <param name="kind">Not null if the user chose the file's name, which then says nothing of what it holds.</param>
internal sealed class OverwriteRule(string folder, FileKind? kind)
{
    private readonly OutputPolicy policy = OutputPolicy.Current;

    public WrittenFiles Written { get; } = new(folder);

    /// <summary>Refuses if a file of this name is there and may not be lost.</summary>
    /// <param name="name">The file.</param>
    /// <param name="newChecksum">That of the file which takes its place, if it is known. Nothing is lost if the two are the same.</param>
    public void RequireExpendable(string name, string? newChecksum = null)
    {
        if (!policy.Force && Path.Exists(PathTo(name)) && WhyKept(name, newChecksum) is { } why)
            policy.Refuse(PathTo(name), $"{why}, and it would be lost");
    }

    /// <summary>
    /// Whether to delete a file that has the name of an outdated result. A file that fusim never wrote is kept even with <c>--force</c>.
    /// </summary>
    public bool MayClearAway(string name)
    {
        if (!File.Exists(PathTo(name)))
            return false;
        if (Written.ChecksumOf(name) is null)
            return LastRelease.WroteResult(folder, name, Written);
        if (policy.Force || WhyKept(name, newChecksum: null) is not { } why)
            return true;
        policy.Warn?.Invoke($"{PathTo(name)}: {why}, so it is kept. It belongs to the earlier result.");
        return false;
    }

    private string PathTo(string name) => Path.Combine(folder, name);

    /// <summary>Null if the file may go.</summary>
    private string? WhyKept(string name, string? newChecksum)
    {
        string path = PathTo(name);
        try
        {
            if (new FileInfo(RealPath.Of(path)) is not { Exists: true } file || (file.Length == 0 && IsPipe(path)))
                return "this is no ordinary file";

            // A script may have made the file empty beforehand, as mktemp does.
            if (file.Length == 0)
                return null;
            string checksum = WrittenFiles.Checksum(path);
            if (checksum == newChecksum)
                return null;
            if (Written.ChecksumOf(name) is not { } recorded)
            {
                bool isOlder = kind?.IsFromLastRelease(path) == true
                    || (LastRelease.WroteResult(folder, name, Written) && (kind is null || kind.IsAt(path)));
                return isOlder ? null : "fusim has no record of writing this file";
            }

            if (checksum != recorded)
                return "this file has changed since fusim wrote it";
            return kind is null || Written.CommandOf(name) == policy.Command || kind.IsAt(path) ? null : $"this is not {kind.Name}";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw StagingFolder.CannotReplace(path, error);
        }
    }

    // Opened only for reading, a named pipe would wait for a writer.
    private static bool IsPipe(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        return !stream.CanSeek;
    }
}
