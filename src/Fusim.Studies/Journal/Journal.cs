using System.Text;
using Fusim.Formats;
using Microsoft.Win32.SafeHandles;

namespace Fusim.Studies;

/// <summary>
/// The finished runs of a study, from the files of every process that has worked on it. The values stay on disk; memory holds eight
/// bytes for each drive. Several threads may ask <see cref="Has"/> at once; all else is for one.
/// </summary>
/// <param name="plan">The study.</param>
/// <param name="studyFolders">The study's folder, and those of shards that ran elsewhere.</param>
/// <param name="shard">The runs of the other shards of this split are not read.</param>
internal sealed class Journal(StudyPlan plan, IReadOnlyList<string> studyFolders, Shard shard) : IDisposable
{
    public const string FolderName = "journal";
    public const string Extension = ".runs";

    private const int OffsetBits = 40;
    private const int LongestLine = 1 << 20;
    private readonly OrderedDictionary<string, Source> sources = [];

    // For each batch and run: the source's index above the line's offset. Zero is no run, as every file starts with its fingerprint.
    private readonly Dictionary<long, long[]> places = [];
    private readonly byte[] buffer = new byte[LongestLine];
    private int longestSeen;

    /// <summary>The number of tracker runs, searches included.</summary>
    public long Count { get; private set; }

    public static void Delete(string studyFolder)
    {
        // A file with a journal's extension but not its header is the user's.
        foreach (string path in FilesIn(studyFolder).Where(path => Fingerprint.Starts(Formats.Output.FileKind.Beginning(path))))
            File.Delete(path);
    }

    public static string[] FilesIn(string studyFolder) =>
        Path.Combine(studyFolder, FolderName) is var folder && Directory.Exists(folder) ? Directory.GetFiles(folder, $"*{Extension}") : [];

    /// <summary>Reads what has been written since the last call. Refuses a file of another study.</summary>
    public Journal Refresh()
    {
        foreach (string folder in studyFolders)
        {
            foreach (string path in FilesIn(folder))
            {
                // A network file system shows another machine's writes only to a file that is opened anew.
                sources.TryAdd(path, new Source(path, folder));
                using var file = sources[path].Open();
                Scan(file, sources[path], sources.IndexOf(path));
            }
        }

        return this;
    }

    public bool Has(Batch batch, int run) => places.TryGetValue(batch.Id, out long[]? runs) && runs[run] != 0;

    /// <summary>Each tracker's outcome of a finished run. Only the metrics in the range are read, from the first place on.</summary>
    public Outcome[] Read(Batch batch, int run, Range metrics)
    {
        long place = places[batch.Id][run];
        var source = sources.GetAt((int)(place >> OffsetBits)).Value;
        int length = RandomAccess.Read(source.Handle ??= source.Open(), buffer.AsSpan(0, longestSeen), place & ((1L << OffsetBits) - 1));
        var body = JournalLine.Body(buffer.AsSpan(0, Math.Max(0, buffer.AsSpan(0, length).IndexOf((byte)'\n'))));
        return body.IsEmpty
            ? throw new InputException(source.Path, "the file changed while it was read. Give the same command again.")
            : JournalLine.ReadOutcomes(body, metrics.GetOffsetAndLength(plan.Metrics.Count));
    }

    public void Dispose()
    {
        foreach (var source in sources.Values)
            source.Handle?.Dispose();
    }

    private void Scan(SafeFileHandle file, Source source, int index)
    {
        const int HeaderLength = 256;
        while (!source.IsPassedOver)
        {
            var text = buffer.AsSpan(0, source.Position == 0 ? HeaderLength : LongestLine);
            int length = RandomAccess.Read(file, text, source.Position);
            bool more = length == text.Length;
            text = text[..length];
            long start = source.Position;

            // A last line without its end is left for later: it may still be on its way.
            for (int end; !source.IsPassedOver && (end = text.IndexOf((byte)'\n')) >= 0; text = text[(end + 1)..])
            {
                Take(JournalLine.Body(text[..end]), source, index);
                longestSeen = Math.Max(longestSeen, end + 1);
                source.Position += end + 1;
            }

            if (!more)
                return;
            if (source.Position == start)
                Take([], source, index);
            source.Position += source.Position == start ? length : 0;
        }
    }

    private void Take(ReadOnlySpan<byte> body, Source source, int index)
    {
        if (source.Position == 0)
        {
            if (!body.IsEmpty && plan.Fingerprint.Difference(Encoding.UTF8.GetString(body)) is { } difference)
            {
                throw new InputException(
                    source.StudyFolder,
                    $"this holds runs made with {difference}, which cannot be mixed in. "
                    + "Undo the change, choose another --out, or discard them with 'fusim study --restart'.");
            }

            string name = Path.GetFileName(source.Path), split = $"of{shard.Count}-";
            bool isAnotherShards = name.Contains(split, StringComparison.Ordinal)
                && !name.StartsWith(shard.Number + split, StringComparison.Ordinal);
            source.IsPassedOver = body.IsEmpty || (shard.Count > 1 && isAnotherShards);
        }
        else if (JournalLine.TryReadKey(body, out long batch, out int run) && run < plan.Looks.Most)
        {
            if (!places.TryGetValue(batch, out long[]? runs))
                places[batch] = runs = new long[plan.Looks.Most];
            Count += runs[run] == 0 ? body.Count((byte)'\t') - 1 : 0;
            runs[run] = ((long)index << OffsetBits) | source.Position;
        }
    }

    private sealed record Source(string Path, string StudyFolder)
    {
        public long Position { get; set; }

        public bool IsPassedOver { get; set; }

        public SafeFileHandle? Handle { get; set; }

        public SafeFileHandle Open() => File.OpenHandle(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }
}
