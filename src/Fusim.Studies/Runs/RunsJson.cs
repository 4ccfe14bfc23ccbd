using System.Text.Json.Serialization;

namespace Fusim.Studies.Runs;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunInfo))]
[JsonSerializable(typeof(Diagnostics))]
[JsonSerializable(typeof(BenchResult))]
internal sealed partial class RunsJson : JsonSerializerContext;
