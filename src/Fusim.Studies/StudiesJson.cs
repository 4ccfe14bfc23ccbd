using System.Text.Json.Serialization;

namespace Fusim.Studies;

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(StudyFile))]
[JsonSerializable(typeof(SnapshotFile))]
internal sealed partial class StudiesJson : JsonSerializerContext;
