using System.Buffers.Binary;
using System.Numerics;
using System.Text.Json.Nodes;
using Fusim.Formats.Json;

namespace Fusim.Formats.Output;

/// <summary>The size and checksum of each recording file that fusim wrote to a folder, which tell it from a user's own.</summary>
internal static class WrittenFiles
{
    public const string FileName = ".fusim-written.json";

    /// <summary>Refuses to lose any file of these names that is not as fusim wrote it, and stages the list of the new ones.</summary>
    public static void Claim(OutputFolder output, IReadOnlyCollection<string> names)
    {
        var staged = names.Where(name => File.Exists(Path.Combine(output.Staging, name)))
            .ToDictionary(name => name, name => Stamp(Path.Combine(output.Staging, name)));
        var earlier = FileKind.ReadObject(Path.Combine(output.Folder, FileName))?["files"] as JsonObject;
        foreach (string path in Directory.GetFiles(output.Folder).Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileName(path);
            if (!names.Contains(name, StringComparer.OrdinalIgnoreCase))
                continue;
            string? written = earlier?[name]?.ToString();
            string stamp = Stamp(path);
            if (stamp == written || stamp == staged.GetValueOrDefault(name))
                continue;
            string why = written is null ? "fusim has no record of writing this file" : "this file has changed since fusim wrote it";
            throw new InputException(path, $"{why}, and it would be lost. Choose another --out, or move the file away.");
        }

        var files = new JsonObject(staged.Select(file => KeyValuePair.Create<string, JsonNode?>(file.Key, file.Value)));
        JsonFormat.Write(output.PathTo(FileName), new JsonObject { ["version"] = JsonFormat.Version, ["files"] = files });
    }

    /// <summary>The length and the CRC-32C. It guards against accidents, and needs no native library.</summary>
    public static string Stamp(string path)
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
}
