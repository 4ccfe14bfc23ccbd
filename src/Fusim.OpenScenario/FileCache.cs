using System.Collections.Concurrent;
using Fusim.OpenScenario.Roads;

namespace Fusim.OpenScenario;

/// <summary>Reads each file once, however many permutations use it. Safe on many threads.</summary>
internal sealed class FileCache
{
    private readonly ConcurrentDictionary<string, Element> documents = new();
    private readonly ConcurrentDictionary<string, RoadNetwork> networks = new();
    private readonly ConcurrentDictionary<(Element, string), string[]> folders = new();
    private readonly ConcurrentDictionary<(Element, string), string> places = new();

    /// <summary>The files read so far.</summary>
    public IEnumerable<string> Paths => documents.Keys.Concat(networks.Keys).OrderBy(Path.GetFullPath, StringComparer.Ordinal);

    public Element Xml(string path) => documents.GetOrAdd(path, static path => XmlFile.Read(path, "OpenSCENARIO"));

    public RoadNetwork Roads(Element from, string written) => networks.GetOrAdd(
        places.GetOrAdd((from, written), _ => XmlFile.LocateFile(from, written)), OpenDriveReader.Read);

    /// <summary>The OpenSCENARIO files in a folder; none if it is absent, as the folder of an unused catalog often is.</summary>
    public string[] InFolder(Element from, string written) => folders.GetOrAdd((from, written), _ =>
    {
        if (XmlFile.Locate(from, written) is not { } folder || !Directory.Exists(folder))
            return [];
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        string[] paths = [.. Directory.EnumerateFiles(folder, "*.xosc", options).Where(path => new FileInfo(path).Length > 0)];
        return paths.Length <= Limits.CatalogFiles
            ? [.. paths.Order(StringComparer.Ordinal)]
            : throw from.Error($"the folder has more than {Limits.CatalogFiles} files, the limit. Keep the catalogs apart.");
    });
}
