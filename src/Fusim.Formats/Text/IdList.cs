using System.Text.RegularExpressions;

namespace Fusim.Formats.Text;

/// <summary>Ids between commas, as one argument. A backslash keeps the comma, space or backslash after it in the id.</summary>
internal static partial class IdList
{
    public static string Join(IEnumerable<string> ids) => string.Join(',', ids.Select(id => NeedsEscape().Replace(id, @"\$0")));

    public static IEnumerable<string> Split(string list) => Id().Matches(list).Select(id => Escaped().Replace(id.Value, "$1"));

    [GeneratedRegex(@"[,\\]|^\s|\s\z")]
    private static partial Regex NeedsEscape();

    [GeneratedRegex(@"\\([,\\\s])")]
    private static partial Regex Escaped();

    // Spaces may stand within an id, but at its ends only if they are escaped.
    [GeneratedRegex(@"(?>\\[,\\\s]|[^,\s])(?>\s*(?>\\[,\\\s]|[^,\s]))*")]
    private static partial Regex Id();
}
