using System.Diagnostics;

namespace Fusim.Formats.Output;

/// <summary>A lock between processes. The system frees it when its holder dies, so it is never stale.</summary>
internal static class FileLock
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2), Pause = TimeSpan.FromMilliseconds(10);

    /// <summary>Null if another holds it. Disposal frees the lock and deletes its file.</summary>
    public static IDisposable? TryTake(string path)
    {
        try
        {
            return File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    /// <summary>Waits for a lock that is held only briefly.</summary>
    public static IDisposable Take(string path)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < LongestWait; Thread.Sleep(Pause))
        {
            if (TryTake(path) is { } taken)
                return taken;
        }

        throw new InputException(Path.GetDirectoryName(path)!, "another fusim is putting files here. Try again when it has ended.");
    }

    // ERROR_SHARING_VIOLATION on Windows, and EWOULDBLOCK elsewhere.
    private static bool IsHeld(IOException error) =>
        error.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
