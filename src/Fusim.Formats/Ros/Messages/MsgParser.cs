using System.Globalization;
using System.Text.RegularExpressions;
using Fusim.Formats.Text;

namespace Fusim.Formats.Ros.Messages;

/// <summary>Parses .msg definitions. In a bag, those of the types inside the first follow it, each after a line "MSG: name".</summary>
internal static partial class MsgParser
{
    /// <param name="name">The first type, as package/Name.</param>
    /// <param name="text">The definitions.</param>
    public static Dictionary<string, List<FieldDefinition>> Parse(string name, string text)
    {
        var types = new Dictionary<string, List<FieldDefinition>> { [name] = [] };
        foreach (string whole in text.Split('\n'))
        {
            string line = whole.Split('#', 2)[0].Trim();
            if (line.StartsWith("MSG:", StringComparison.Ordinal))
                types[name = MessageType.ShortName(line[4..].Trim())] = [];
            else if (line.Length == 0 || line[0] == '=')
                continue;
            else if (Declaration().Match(line) is not { Success: true } field)
                throw new InvalidDataException($"the line {PlainText.Quote(line)} of a definition is no field");
            else if (!field.Groups["constant"].Success)
                types[name].Add(new FieldDefinition(field.Groups["name"].Value, TypeOf(field.Groups["type"].Value, name), CountOf(field)));
        }

        return types;
    }

    private static int? CountOf(Match field) => field.Groups["count"].Success
        ? int.Parse(field.Groups["count"].Value, CultureInfo.InvariantCulture)
        : field.Groups["array"].Success ? FieldDefinition.Sequence : null;

    private static string TypeOf(string type, string owner) => type switch
    {
        "Header" => "std_msgs/Header",
        "time" or "duration" => "builtin_interfaces/Time",
        _ when MessageType.IsPrimitive(type) || type.Contains('/') => MessageType.ShortName(type),
        _ => $"{owner.Split('/')[0]}/{type}",
    };

    // A bound, as in string<=8 or int32[<=4], does not change the layout; nor does a default value after the name.
    [GeneratedRegex(@"^(?<type>[\w/]+)(<=[0-9]+)?(?<array>\[((?<count>[0-9]{1,9})|<=[0-9]+)?\])?\s+(?<name>\w+)\s*(?<constant>=)?")]
    private static partial Regex Declaration();
}
