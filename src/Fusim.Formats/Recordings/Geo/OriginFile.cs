using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fusim.Formats.Json;

namespace Fusim.Formats.Recordings.Geo;

/// <summary>origin.json: where on Earth the world frame's origin is, in degrees. Its x is then east, and its y north.</summary>
internal sealed record OriginFile
{
    public const string Name = "origin.json";

    public required double Latitude { get; set; }

    public required double Longitude { get; set; }

    [JsonIgnore]
    public GeoPoint Point => new(Latitude, Longitude);

    public static OriginFile Of(GeoPoint point) => new() { Latitude = point.Latitude, Longitude = point.Longitude };

    /// <summary>Null if the folder has no such file.</summary>
    public static GeoPoint? ReadIn(string folder)
    {
        if (RecordingFolder.Find(folder, Name) is not { } path)
            return null;
        var point = JsonInput.Load(path, JsonFormat.Of<OriginFile>(OriginJson.Default), []).Point;
        return point.IsFix ? point : throw new InputException(path, $"{point} is no place to drive. Give both in degrees.");
    }

    public JsonObject ToDocument() => JsonFormat.ToDocument(this, JsonFormat.Of<OriginFile>(OriginJson.Default));
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(OriginFile))]
internal sealed partial class OriginJson : JsonSerializerContext;
