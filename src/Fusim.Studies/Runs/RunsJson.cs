using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Settings;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Studies.Runs;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunInfo))]
[JsonSerializable(typeof(Diagnostics))]
[JsonSerializable(typeof(BenchResult))]
internal sealed partial class RunsJson : JsonSerializerContext;
