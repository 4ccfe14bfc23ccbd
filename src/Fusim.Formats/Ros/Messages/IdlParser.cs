using System.Globalization;
using System.Text.RegularExpressions;
using Fusim.Formats.Text;

namespace Fusim.Formats.Ros.Messages;

/// <summary>Parses the part of OMG IDL that ROS 2 uses: modules, structs, sequences, arrays and their typedefs.</summary>
internal static partial class IdlParser
{
    private static readonly Dictionary<string, string> Primitives = new()
    {
        ["boolean"] = "bool",
        ["octet"] = "uint8",
        ["float"] = "float32",
        ["double"] = "float64",
        ["short"] = "int16",
        ["unsigned short"] = "uint16",
        ["long"] = "int32",
        ["unsigned long"] = "uint32",
        ["long long"] = "int64",
        ["unsigned long long"] = "uint64",
    };

    public static Dictionary<string, List<FieldDefinition>> Parse(string text)
    {
        var types = new Dictionary<string, List<FieldDefinition>>();
        var aliases = new Dictionary<string, FieldDefinition>();
        var (depth, package) = (0, "");
        List<FieldDefinition>? fields = null;
        string bare = Annotation().Replace(Remark().Replace(text, " "), " ");
        foreach (string piece in AfterStatement().Split(bare))
        {
            string statement = string.Join(' ', piece.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            switch (statement.TrimEnd('{').Split(' '))
            {
                case ["module", var name, ..]:
                    package = depth++ == 0 ? name : package;
                    break;
                case ["struct", var name, ..] when statement[^1] == '{':
                    types[$"{package}/{name}"] = fields = [];
                    depth++;
                    break;
                case ["typedef", ..]:
                    var alias = Member(statement["typedef".Length..].Trim(), package, aliases);
                    aliases[alias.Name] = alias;
                    break;
                case [.., [.., '}']]:
                    (depth, fields) = (depth - 1, null);
                    break;
                case [not "const", _, ..] when fields is not null:
                    fields.Add(Member(statement, package, aliases));
                    break;
            }
        }

        return types;
    }

    private static FieldDefinition Member(string statement, string package, Dictionary<string, FieldDefinition> aliases)
    {
        if (Declaration().Match(statement) is not { Success: true } member)
            throw new InvalidDataException($"the line {PlainText.Quote(statement)} of a definition is no field");
        string name = member.Groups["name"].Value, type = member.Groups["type"].Value.Trim();
        int? count = member.Groups["count"].Success
            ? int.Parse(member.Groups["count"].Value, CultureInfo.InvariantCulture)
            : member.Groups["sequence"].Success ? FieldDefinition.Sequence : null;
        if (aliases.TryGetValue(type, out var alias))
            return new FieldDefinition(name, alias.Type, count ?? alias.Count);
        type = Primitives.GetValueOrDefault(type, type);
        bool local = !MessageType.IsPrimitive(type) && !type.Contains(':');
        return new FieldDefinition(name, local ? $"{package}/{type}" : MessageType.ShortName(type), count);
    }

    // Strings, comments, includes, and the lines between a bag's definitions.
    [GeneratedRegex("""
        "(\\.|[^"\\])*"|//.*|/\*[\s\S]*?\*/|^[ \t]*(#|===|IDL:).*
        """, RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Remark();

    [GeneratedRegex(@"@\w+\s*(\([^()]*\))?", RegexOptions.NonBacktracking)]
    private static partial Regex Annotation();

    [GeneratedRegex("(?<=[{};])")]
    private static partial Regex AfterStatement();

    [GeneratedRegex(@"^((?<sequence>sequence) ?< ?(?<type>[\w: ]+)(<[\w ]+>)? ?(,[\w ]+)?> ?|(?<type>[\w: ]+?)(<[\w ]+> ?| ))" +
        @"(?<name>\w+) ?(\[ ?(?<count>[0-9]{1,9}) ?\])? ?;$", RegexOptions.NonBacktracking)]
    private static partial Regex Declaration();
}
