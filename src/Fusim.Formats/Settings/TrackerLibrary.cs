using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Formats.Settings;

/// <summary>The trackers that go by a name: those of <see cref="TrackerOptions.Named"/>, and each paper's literal method.</summary>
internal static class TrackerLibrary
{
    // The build embeds scenarios/trackers/NAME-paper.json for each published method.
    private const string Prefix = "trackers/", Suffix = "-paper";

    /// <summary>The published methods, which have fusim's additions.</summary>
    public static IReadOnlyList<string> Methods { get; } =
        [.. TrackerOptions.Names.Where(name => Assembly.GetManifestResourceInfo(Prefix + PaperOf(name)) is not null)];

    /// <summary>The same methods without the additions.</summary>
    public static IReadOnlyList<string> Papers { get; } = [.. Methods.Select(PaperOf)];

    public static IReadOnlyList<string> Names { get; } = [.. TrackerOptions.Names, .. Papers];

    private static System.Reflection.Assembly Assembly => typeof(TrackerLibrary).Assembly;

    public static string PaperOf(string method) => method + Suffix;

    /// <summary>Fresh options of one of <see cref="Names"/>. Safe on many threads.</summary>
    public static TrackerOptions Get(string name)
    {
        if (!Papers.Contains(name))
            return TrackerOptions.Named(name);
        using var reader = new StreamReader(Assembly.GetManifestResourceStream(Prefix + name)!);
        var file = JsonInput.Parse(reader.ReadToEnd(), name);
        var changes = new JsonChecker(name) { IsPartial = true }.Check(file, TrackerFile.Type, "")!.AsObject();
        var options = TrackerOptions.Named(changes["base"]!.ToString());
        JsonMerge.Into(options, changes, TrackerFile.Type, name);
        return options;
    }
}
