using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Formats.Results;

/// <summary>health.json, metrics.json and injected.json.</summary>
internal static class ResultFiles
{
    public const string Health = "health.json";
    public const string Metrics = "metrics.json";

    /// <summary>The faults that the simulator put in. Like the truth, it is for scoring only.</summary>
    public const string Injected = "injected.json";

    public static JsonObject ToDocument(HealthReport health) =>
        JsonFormat.ToDocument(health, JsonFormat.Of<HealthReport>(FormatsJson.Default));

    public static JsonObject ToDocument(Scores scores) => JsonFormat.ToDocument(scores, JsonFormat.Of<Scores>(FormatsJson.Default));

    public static JsonObject ToDocument(IReadOnlyList<InjectedFault> faults) =>
        JsonFormat.ToDocument(new InjectedFaults { Faults = faults }, JsonFormat.Of<InjectedFaults>(FormatsJson.Default));

    public static HealthReport ReadHealth(string path) => JsonInput.LoadResult(path, JsonFormat.Of<HealthReport>(FormatsJson.Default));

    public static Scores ReadMetrics(string path) => JsonInput.LoadResult(path, JsonFormat.Of<Scores>(FormatsJson.Default));

    public static IReadOnlyList<InjectedFault> ReadInjected(string path) =>
        JsonInput.LoadResult(path, JsonFormat.Of<InjectedFaults>(FormatsJson.Default)).Faults;
}

internal sealed record InjectedFaults
{
    public IReadOnlyList<InjectedFault> Faults { get; set; } = [];
}
