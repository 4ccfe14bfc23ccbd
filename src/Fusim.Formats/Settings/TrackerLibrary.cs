using Fusim.Formats.Json;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Settings;

/// <summary>The trackers that go by a name: those of <see cref="TrackerOptions.Named"/>, and each paper's literal method.</summary>
internal static class TrackerLibrary
{
    // The build embeds scenarios/trackers/NAME-paper.json for each published method.
    private static readonly EmbeddedFiles PaperFiles = new(typeof(TrackerLibrary).Assembly, "trackers/");

    /// <summary>The published methods, which have fusim's additions.</summary>
    public static IReadOnlyList<string> Methods { get; } =
        [.. TrackerOptions.Names.Where(name => PaperFiles.Names.Contains(PaperOf(name)))];

    /// <summary>The same methods without the additions.</summary>
    public static IReadOnlyList<string> Papers { get; } = [.. Methods.Select(PaperOf)];

    public static IReadOnlyList<string> Names { get; } = [.. TrackerOptions.Names, .. Papers];

    public static string PaperOf(string method) => $"{method}-paper";

    /// <summary>Fresh options of one of <see cref="Names"/>. Safe on many threads.</summary>
    public static TrackerOptions Get(string name)
    {
        if (!Papers.Contains(name))
            return TrackerOptions.Named(name);
        var file = JsonInput.Parse(PaperFiles.Text(name), name);
        var changes = JsonInput.CheckPartial(file, TrackerFile.Type, name);
        var options = TrackerOptions.Named(changes["base"]!.ToString());
        JsonMerge.Into(options, changes, TrackerFile.Type, name);
        return options;
    }
}
