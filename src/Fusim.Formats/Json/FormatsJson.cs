using System.Text.Json.Serialization;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Formats.Json;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Scenario))]
[JsonSerializable(typeof(Rig))]
[JsonSerializable(typeof(TrackerOptions))]
[JsonSerializable(typeof(HealthReport))]
[JsonSerializable(typeof(Scores))]
[JsonSerializable(typeof(Settings.SimulatedRig))]
[JsonSerializable(typeof(Results.StoredEncounters))]
[JsonSerializable(typeof(Results.InjectedFaults))]
internal sealed partial class FormatsJson : JsonSerializerContext;
