using System.Diagnostics;
using Fusim.Formats;

namespace Fusim.Studies;

/// <summary>
/// Appends finished runs to a file that no other process writes, so a shared file system needs no locks, and nothing is ever
/// appended to a line that a crash tore.
/// </summary>
internal sealed class JournalWriter : IDisposable
{
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(10);
    private readonly Lock gate = new();
    private readonly Stream stream;
    private readonly string folder;
    private long lastSync = Stopwatch.GetTimestamp();
    private InputException? failure;

    /// <param name="stream">Unbuffered, so that a line outlives the process as soon as it is written.</param>
    /// <param name="folder">Stands in messages.</param>
    /// <param name="fingerprint">The first line.</param>
    public JournalWriter(Stream stream, string folder, Fingerprint fingerprint)
    {
        (this.stream, this.folder) = (stream, folder);
        Write(JournalLine.Of(fingerprint.ToString()));
    }

    public static JournalWriter Create(string studyFolder, Fingerprint fingerprint, Shard shard)
    {
        try
        {
            string folder = Directory.CreateDirectory(Path.Combine(studyFolder, Journal.FolderName)).FullName;
            string path = Path.Combine(folder, $"{shard.Number}of{shard.Count}-{Guid.NewGuid():N}{Journal.Extension}");
            return new JournalWriter(
                new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, 0), studyFolder, fingerprint);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(studyFolder, $"cannot write here. Make room, or choose another --out. {error.Message}");
        }
    }

    public void Append(Batch batch, int run, Outcome[] outcomes) => Write(JournalLine.Of(batch.Id, run, outcomes));

    public void Dispose() => stream.Dispose();

    private void Write(byte[] line)
    {
        lock (gate)
        {
            try
            {
                if (failure is not null)
                    throw failure;
                stream.Write(line);
                if (Stopwatch.GetElapsedTime(lastSync) > SyncInterval)
                {
                    (stream as FileStream)?.Flush(flushToDisk: true);
                    lastSync = Stopwatch.GetTimestamp();
                }
            }
            catch (Exception error) when (error is IOException or ArgumentOutOfRangeException) // the latter is a limit on file size
            {
                throw failure = new InputException(
                    folder, $"cannot save a run. The finished runs are kept: make room and give the same command again. {error.Message}");
            }
        }
    }
}
