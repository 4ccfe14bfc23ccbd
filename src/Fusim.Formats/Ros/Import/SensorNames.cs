namespace Fusim.Formats.Ros.Import;

/// <summary>Gives sensors short ids: /sensing/radar/front/objects is radar_front.</summary>
internal static class SensorNames
{
    private static readonly HashSet<string> Generic =
    [
        "sensing", "sensors", "perception", "object_recognition", "detection", "detections", "detected_objects", "objects", "scan",
        "tracks", "output",
    ];

    /// <summary>Each source's id. Where short ones would be the same, it is the whole topic's name, and then its frame's too.</summary>
    public static Dictionary<ObjectSource, string> Of(IReadOnlyList<ObjectSource> sources)
    {
        Func<ObjectSource, string>[] namings =
        [
            source => Words(source.Topic.Name) is var words && words.Any(word => !Generic.Contains(word))
                ? Join(words.Where(word => !Generic.Contains(word)))
                : Join(words.TakeLast(1)),
            source => Join(Words(source.Topic.Name)),
            source => Join(Words($"{source.Topic.Name}/{source.Frame}")),
        ];
        var ids = new Dictionary<ObjectSource, string>();
        foreach (var source in sources)
        {
            string? unique = namings.Where(naming => sources.Count(other => naming(other) == naming(source)) == 1)
                .Select(naming => naming(source)).FirstOrDefault(id => !ids.ContainsValue(id));
            ids[source] = unique ?? $"{namings[0](source)}-{ids.Count + 1}";
        }

        return ids;
    }

    private static string[] Words(string name) => name.Split('/', StringSplitOptions.RemoveEmptyEntries);

    private static string Join(IEnumerable<string> words) => Text.PlainText.FileName(string.Join('_', words));
}
