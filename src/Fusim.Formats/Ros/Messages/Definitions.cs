using System.Text;
using Fusim.Formats.Ros.Bags;
using Fusim.Formats.Text;

namespace Fusim.Formats.Ros.Messages;

/// <summary>Finds a topic's layout: in the bag, or else among the user's .msg and .idl files, or else among the standard ones.</summary>
internal sealed class Definitions
{
    private static readonly EnumerationOptions Below = new() { RecurseSubdirectories = true, MaxRecursionDepth = 8 };
    private readonly Dictionary<string, string> files = [];

    /// <param name="folder">Holds PACKAGE/msg/NAME.msg at any depth, as a workspace does; null for none.</param>
    public Definitions(string? folder)
    {
        if (folder is null)
            return;
        foreach (string pattern in Directory.Exists(folder) ? ["*.msg", "*.idl"] : Array.Empty<string>())
        {
            foreach (string path in Directory.EnumerateFiles(Path.GetFullPath(folder), pattern, Below).Order(StringComparer.Ordinal))
            {
                if (path.Split(Path.DirectorySeparatorChar) is [.., var package, "msg", var name])
                    files.TryAdd($"{package}/{Path.GetFileNameWithoutExtension(name)}", path);
            }
        }

        if (files.Count == 0)
            throw new InputException(folder, "there is no file PACKAGE/msg/NAME.msg below it. Name the folder that holds the packages.");
    }

    public static bool AreIn(BagTopic topic) => topic.DefinitionEncoding is "ros2msg" or "ros2idl" && !topic.Definition.IsEmpty;

    /// <exception cref="InvalidDataException">A definition cannot be used.</exception>
    public MessageType Of(BagTopic topic)
    {
        if (topic.Definition.Length > BagLimits.DefinitionBytes)
            throw new InvalidDataException($"its definition is above the limit of {BagLimits.DefinitionBytes >> 20} MB");
        string name = MessageType.ShortName(topic.Type);
        var own = AreIn(topic) ? Parse(name, Encoding.UTF8.GetString(topic.Definition.Span), topic.DefinitionEncoding == "ros2idl") : [];
        return MessageType.Resolve(name, type => own.GetValueOrDefault(type) ?? FromFile(type) ?? StandardTypes.Define(type));
    }

    private static Dictionary<string, List<FieldDefinition>> Parse(string name, string text, bool isIdl) =>
        isIdl ? IdlParser.Parse(text) : MsgParser.Parse(name, text);

    private List<FieldDefinition>? FromFile(string type) => files.TryGetValue(type, out string? path)
        ? Parse(type, LineReader.ReadAll(path, BagLimits.DefinitionBytes), Path.GetExtension(path) == ".idl").GetValueOrDefault(type)
        : null;
}
