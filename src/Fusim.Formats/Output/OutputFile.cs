namespace Fusim.Formats.Output;

/// <summary>Writes one file, whole or not at all, and never over an input.</summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write, params IEnumerable<string> inputs) => Write(path, null, write, inputs);

    /// <summary>For a path that the user chose: a file there is replaced only if it is of this kind.</summary>
    public static void Write(string path, FileKind? kind, Action<Stream> write, params IEnumerable<string> inputs)
    {
        if (Path.GetFileName(path) is not { Length: > 0 } name)
            throw new InputException(path.Length == 0 ? "--out" : path, "the output is a file. Give it a name.");
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";

        // A rename would put a plain file in the device's place.
        if (Path.GetFullPath(folder) is "/dev" or "/dev/fd")
            throw new InputException(path, "this is a device. Name a file to write to.");

        using var output = new OutputFolder(folder, inputs);
        using (var stream = output.Create(name))
        {
            kind?.RefuseOther(path);
            write(stream);
        }

        output.Commit();
    }

    public static void WriteText(string path, string text, params IEnumerable<string> inputs) => WriteText(path, null, text, inputs);

    public static void WriteText(string path, FileKind? kind, string text, params IEnumerable<string> inputs) =>
        Write(path, kind, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)), inputs);
}
