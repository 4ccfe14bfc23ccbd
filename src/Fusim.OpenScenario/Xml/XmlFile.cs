using System.Text;
using System.Xml;
using Fusim.Formats.Text;

namespace Fusim.OpenScenario.Xml;

/// <summary>Reads untrusted XML. DTDs are refused, nothing is fetched, and size and depth are limited.</summary>
internal static class XmlFile
{
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreWhitespace = true,
        IgnoreProcessingInstructions = true,
    };

    static XmlFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Element Read(string path, string rootName)
    {
        using var bytes = ReadBytes(path);

        // An editor that saves as UTF-16 leaves the declaration as it was, so the byte-order mark goes first.
        using var marked = bytes.GetBuffer() is [0xff, 0xfe, ..] or [0xfe, 0xff, ..] ? new StreamReader(bytes) : null;
        try
        {
            using var reader = marked is null ? XmlReader.Create(bytes, Settings) : XmlReader.Create(marked, Settings);
            var root = ReadTree(reader, path);
            return root.Name == rootName ? root : throw root.Error($"this is no {rootName} file, which begins with <{rootName}>.");
        }
        catch (XmlException error)
        {
            string problem = error.Message.Contains("DtdProcessing", StringComparison.Ordinal)
                ? "it has a DOCTYPE, which is never read. Remove it, and write its entities out."
                : error.Message.Contains("encoding", StringComparison.Ordinal)
                    ? $"it is not in the encoding that it declares. Save it as UTF-8, or mend the declaration. {error.Message}"
                    : $"this is not well-formed XML. {error.Message}";
            throw error.LineNumber > 0 ? new InputException(path, error.LineNumber, problem) : new InputException(path, problem);
        }
    }

    /// <summary>
    /// The file or folder that an element names. Files written on Windows use backslashes, and may have a name's case wrong.
    /// </summary>
    public static string? Locate(Element from, string written)
    {
        if (written.Contains('\0', StringComparison.Ordinal))
            return null;
        string path = written.Replace('\\', '/');
        if (path.StartsWith("//", StringComparison.Ordinal))
            throw from.Error($"{PlainText.Quote(written)} is on another computer. Copy it here, and give its path from this file.");
        string found = Path.IsPathRooted(path) ? Path.GetPathRoot(path)! : Path.GetDirectoryName(Path.GetFullPath(from.File))!;
        foreach (string part in path[(Path.GetPathRoot(path)?.Length ?? 0)..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            string next = Path.Combine(found, part);
            if ((Path.Exists(next) ? next : InAnyCase(found, part)) is not { } existing)
                return null;
            found = existing;
        }

        found = Path.GetFullPath(found);
        return Path.IsPathRooted(from.File) ? found : Path.GetRelativePath(".", found);
    }

    /// <summary>As <see cref="Locate"/>, for a file with contents: a device or a pipe has no length, and could be read for ever.</summary>
    public static string LocateFile(Element from, string written) =>
        Locate(from, written) is { } path && File.Exists(path) && (File.ResolveLinkTarget(path, true) ?? new FileInfo(path))
            is FileInfo { Exists: true, Length: > 0 }
            ? path
            : throw from.Error($"there is no file {PlainText.Quote(written)}, or it is empty. Give its path from this file's folder.");

    private static string? InAnyCase(string folder, string name) => Directory.Exists(folder)
        ? Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions()).Order(StringComparer.Ordinal)
            .FirstOrDefault(entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase))
        : null;

    private static MemoryStream ReadBytes(string path)
    {
        using var file = InputFile.Open(path);
        var (bytes, buffer) = (new MemoryStream(), new byte[1 << 14]);
        for (int count; (count = file.Read(buffer)) > 0; bytes.Write(buffer, 0, count))
        {
            if (bytes.Length + count > Limits.Bytes)
                throw new InputException(path, $"it is larger than {Limits.Bytes >> 20} MB, the limit. Split it.");
        }

        bytes.Position = 0;
        return bytes;
    }

    private static Element ReadTree(XmlReader reader, string path)
    {
        var open = new Element[Limits.Depth];
        var attributes = new List<(string, string)>();
        int count = 0;
        while (reader.Read())
        {
            if (reader.NodeType != XmlNodeType.Element)
                continue;
            var (name, depth, line) = (reader.LocalName, reader.Depth, ((IXmlLineInfo)reader).LineNumber);
            if (depth >= Limits.Depth)
                throw new InputException(path, line, $"elements are nested more than {Limits.Depth} deep, the limit. Flatten them.");
            if (++count > Limits.Elements)
                throw new InputException(path, line, Invariant($"it has more than {Limits.Elements:N0} elements, the limit. Split it."));

            attributes.Clear();
            while (reader.MoveToNextAttribute())
            {
                if (reader.NamespaceURI.Length == 0)
                    attributes.Add((reader.LocalName, reader.Value));
            }

            open[depth] = new Element(name, path, line, [.. attributes]);
            if (depth > 0)
                open[depth - 1].Children.Add(open[depth]);
        }

        return open[0];
    }
}
