using System.Text;

namespace Fusim.Formats.Output;

/// <summary>Writes one file whose name the user chose: whole or not at all, and under the <see cref="OverwriteRule"/>.</summary>
internal static class OutputFile
{
    /// <summary>A file of fusim's at that path is replaced only if the same command wrote it.</summary>
    public static void Write(string path, Action<Stream> write, params IEnumerable<string> inputs) => Write(path, null, write, inputs);

    /// <summary>A file of fusim's at that path is replaced only if the same command wrote it, or it is of this kind.</summary>
    public static void Write(string path, FileKind? kind, Action<Stream> write, params IEnumerable<string> inputs)
    {
        var (folder, name) = Split(path);
        using var output = new OutputFolder(folder, inputs) { Kind = kind ?? FileKind.OfThisCommand };
        using (var stream = output.Create(name))
            write(stream);
        output.Commit();
    }

    public static void WriteText(string path, string text, params IEnumerable<string> inputs) => WriteText(path, null, text, inputs);

    public static void WriteText(string path, FileKind? kind, string text, params IEnumerable<string> inputs) =>
        Write(path, kind, stream => stream.Write(Encoding.UTF8.GetBytes(text)), inputs);

    /// <summary>Refuses now what writing would refuse after long work.</summary>
    public static void Expect(string path, FileKind? kind, params IEnumerable<string> inputs)
    {
        var (folder, name) = Split(path);
        using var output = new OutputFolder(folder, inputs) { Kind = kind ?? FileKind.OfThisCommand };
        output.Expect(name);
    }

    /// <summary>Writes a file that the user has asked to have updated, and whose edits the new text keeps.</summary>
    public static void Update(string path, string text, params IEnumerable<string> inputs)
    {
        var (folder, name) = Split(path);
        using var output = new OutputFolder(folder, inputs) { ReplacesOnRequest = true };
        File.WriteAllText(output.PathTo(name), text);
        output.Commit();
    }

    public static (string Folder, string Name) Split(string path)
    {
        if (Path.GetFileName(path) is not { Length: > 0 } name)
            throw new InputException(path.Length == 0 ? "--out" : path, "the output is a file. Give it a name.");
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";

        // A rename would put a plain file in the device's place.
        return Path.GetFullPath(folder) is "/dev" or "/dev/fd"
            ? throw new InputException(path, "this is a device. Name a file to write to.")
            : (folder, name);
    }
}
