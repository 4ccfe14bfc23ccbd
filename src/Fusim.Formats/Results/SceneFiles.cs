using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.Results;

/// <summary>encounters.json and true-ego.csv, which hold a run's <see cref="SceneFacts"/>. Only scoring reads them.</summary>
internal static class SceneFiles
{
    public const string Encounters = "encounters.json";
    public const string TrueEgo = "true-ego.csv";

    /// <summary>Stages those that the run needs.</summary>
    public static void Write(OutputFolder output, SceneFacts facts)
    {
        if (facts is { EgoBox: null, Region: null })
            return;
        var stored = new StoredEncounters { EgoBox = facts.EgoBox, Region = facts.Region, Objects = facts.Encounters?.Value };
        JsonObject document = JsonFormat.ToDocument(stored, JsonFormat.Of<StoredEncounters>(FormatsJson.Default));
        JsonFormat.Write(output.PathTo(Encounters), document);
        if (facts.TrueEgo is { } ego)
            Recordings.EgoCsv.Write(output.Create(TrueEgo), ego);
    }

    /// <summary>Null if the folder holds no simulated run's.</summary>
    public static SceneFacts? Read(string folder)
    {
        if (RecordingFolder.Find(folder, Encounters) is not { } path)
            return null;
        var stored = JsonInput.LoadResult(path, JsonFormat.Of<StoredEncounters>(FormatsJson.Default));
        InputException.Guard(path, () =>
        {
            Require.Positive(stored.Region, FileLimits.Magnitude, "region");
            stored.EgoBox?.Validate();
        });
        return new SceneFacts
        {
            EgoBox = stored.EgoBox,
            Region = stored.Region,
            Encounters = stored.Objects is null ? null : new(stored.Objects),
            TrueEgo = RecordingFolder.Find(folder, TrueEgo) is { } ego ? Recordings.EgoCsv.Read(ego, ReadOptions.Trusted) : null,
        };
    }

    public static IEnumerable<string> PathsIn(string folder) =>
        new[] { Encounters, TrueEgo }.Select(name => RecordingFolder.Find(folder, name)).OfType<string>();
}

internal sealed record StoredEncounters
{
    public EgoBox? EgoBox { get; set; }

    public double? Region { get; set; }

    public IReadOnlyDictionary<string, Encounter>? Objects { get; set; }
}
