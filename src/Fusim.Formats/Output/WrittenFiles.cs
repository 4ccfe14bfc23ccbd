using System.Buffers.Binary;
using System.Numerics;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;

namespace Fusim.Formats.Output;

/// <summary>A folder's record of the files that fusim wrote there, by which it tells them from a user's own.</summary>
internal sealed class WrittenFiles
{
    public const string FileName = ".fusim-written.json";

    private readonly string folder;
    private readonly SortedDictionary<string, string> checksums = new(RealPath.Comparer), commands = new(RealPath.Comparer);

    /// <summary>Reads the record. A missing or damaged one lists no file.</summary>
    public WrittenFiles(string folder)
    {
        this.folder = folder;
        var stored = FileKind.ReadObject(Path.Combine(folder, FileName));
        foreach (var (key, entries) in new[] { ("files", checksums), ("commands", commands) })
        {
            foreach (var (name, value) in stored?[key] as JsonObject ?? [])
                entries[name] = value?.ToString() ?? "";
        }
    }

    /// <summary>The length and the CRC-32C. It guards against accidents, and needs no native library.</summary>
    public static string Checksum(string path)
    {
        using var file = File.OpenRead(path);
        byte[] buffer = new byte[1 << 16];
        uint crc = uint.MaxValue;
        while (file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is var count and > 0)
        {
            int i = 0;
            for (; i + sizeof(ulong) <= count; i += sizeof(ulong))
                crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(buffer.AsSpan(i)));
            for (; i < count; i++)
                crc = BitOperations.Crc32C(crc, buffer[i]);
        }

        return FormattableString.Invariant($"{file.Length}:{~crc:x8}");
    }

    /// <summary>The file's checksum when it was written; null if it is not on record.</summary>
    public string? ChecksumOf(string name) => checksums.GetValueOrDefault(name);

    /// <summary>The command that wrote a file whose name the user chose; null for any other file.</summary>
    public string? CommandOf(string name) => commands.GetValueOrDefault(name);

    public void Add(string name, string checksum, string? command)
    {
        Remove(name);
        checksums[name] = checksum;
        if (command is not null)
            commands[name] = command;
    }

    public void Remove(string name)
    {
        checksums.Remove(name);
        commands.Remove(name);
    }

    /// <summary>Forgets the files that are no longer there.</summary>
    public void Prune()
    {
        foreach (string name in checksums.Keys.Where(name => !Path.Exists(Path.Combine(folder, name))).ToList())
            Remove(name);
    }

    public void Write(string path)
    {
        var document = new JsonObject { ["version"] = JsonFormat.Version, ["files"] = ToObject(checksums) };
        if (commands.Count > 0)
            document["commands"] = ToObject(commands);
        JsonFormat.Write(path, document);
    }

    private static JsonObject ToObject(SortedDictionary<string, string> entries) =>
        new(entries.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, entry.Value)));
}
