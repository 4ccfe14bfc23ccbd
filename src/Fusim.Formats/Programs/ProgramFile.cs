using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Formats.Programs;

/// <summary>A tracker file that names a program. These comments become the descriptions in its JSON Schema.</summary>
internal sealed record ProgramFile
{
    public const string CommandKey = "command", TimeoutKey = "timeoutSeconds", TentativeKey = "reportTentative";

    public static JsonTypeInfo<ProgramFile> Type => JsonFormat.Of<ProgramFile>(ProgramJson.Default);

    /// <summary>The program and its arguments, each a word of its own. It is run without a shell.</summary>
    public required List<string> Command { get; set; }

    /// <summary>The folder in which it runs, relative to this file; this file's own if absent.</summary>
    public string? Folder { get; set; }

    /// <summary>Files and folders that decide its results, besides those that the command names.</summary>
    public List<string>? Files { get; set; }

    /// <summary>How long it may take to answer, its start included; 10 if absent.</summary>
    public double? TimeoutSeconds { get; set; }

    /// <summary>Whether to ask it for tracks that are not confirmed, and to keep them.</summary>
    public bool? ReportTentative { get; set; }

    /// <summary>Any object. The program gets it at the start of each run.</summary>
    public JsonNode? Settings { get; set; }

    public void Validate()
    {
        Require.That(
            Command is [var first, ..] && first.Trim().Length > 0, CommandKey,
            "give the program and its arguments, as in [\"python3\", \"mine.py\"].");
        Require.That(
            !Command.Concat(Files ?? []).Append(Folder ?? "").Any(word => word.Contains('\0')), CommandKey, "a word holds a zero byte.");
        Require.That(Settings is null or JsonObject, "settings", "expected an object, { ... }.");
        Require.Within(TimeoutSeconds ?? 1, 0.001, 1e6, TimeoutKey);
    }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ProgramFile))]
internal sealed partial class ProgramJson : JsonSerializerContext;
