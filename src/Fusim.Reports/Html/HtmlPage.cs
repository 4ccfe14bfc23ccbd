using System.Reflection;
using System.Text;
using System.Text.Json;

namespace Fusim.Reports.Html;

/// <summary>Joins the template, a page's styles and scripts, its data and plotly.js into one file.</summary>
internal static class HtmlPage
{
    private static readonly Assembly Resources = typeof(HtmlPage).Assembly;

    /// <param name="output">Receives the page.</param>
    /// <param name="kind">The page's folder under Page/.</param>
    /// <param name="writeData">Writes the properties of the object that the page's scripts read.</param>
    public static void Write(Stream output, string kind, Action<Utf8JsonWriter> writeData)
    {
        using var template = new StreamReader(Resources.GetManifestResourceStream("common/page.html")!);
        string[] parts = template.ReadToEnd().Split(["{{", "}}"], StringSplitOptions.None);
        for (int i = 0; i < parts.Length; i++)
        {
            switch (i % 2 == 0 ? null : parts[i])
            {
                case "styles":
                    Copy(output, "common/", ".css");
                    Copy(output, $"{kind}/", ".css");
                    break;
                case "body":
                    Copy(output, $"{kind}/", ".html");
                    break;
                case "scripts":
                    Copy(output, "common/", ".js");
                    Copy(output, $"{kind}/", ".js");
                    break;
                case "plotly":
                    Copy(output, "plotly", ".js");
                    break;
                case "data":
                    WriteData(output, writeData);
                    break;
                default:
                    output.Write(Encoding.UTF8.GetBytes(parts[i]));
                    break;
            }
        }
    }

    // The default encoder escapes < and &, so no name can close the script element that holds the data.
    private static void WriteData(Stream output, Action<Utf8JsonWriter> writeData)
    {
        using var json = new Utf8JsonWriter(output);
        json.WriteStartObject();
        writeData(json);
        json.WriteEndObject();
    }

    // In order of name: a script may use another's constants only inside functions, or from common/.
    private static void Copy(Stream output, string prefix, string extension)
    {
        string[] names = Resources.GetManifestResourceNames();
        Array.Sort(names, StringComparer.Ordinal);
        foreach (string name in names)
        {
            if (!name.StartsWith(prefix, StringComparison.Ordinal) || !name.EndsWith(extension, StringComparison.Ordinal))
                continue;
            using var resource = Resources.GetManifestResourceStream(name)!;
            resource.CopyTo(output);
        }
    }
}
