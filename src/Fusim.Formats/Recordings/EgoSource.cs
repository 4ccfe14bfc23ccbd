using System.Text.Json.Nodes;
using Fusim.Formats.Recordings.Geo;

namespace Fusim.Formats.Recordings;

/// <summary>Where a recording's ego motion came from.</summary>
/// <param name="Phrase">Follows "The ego's motion comes from".</param>
/// <param name="Origin">Where on Earth the world's origin is, if that is known.</param>
internal sealed record EgoSource(string Phrase, GeoPoint? Origin = null)
{
    public static EgoSource None { get; } = new("nowhere, so the rig stands still");

    public string Sentence =>
        $"The ego's motion comes from {Phrase}.{(Origin is { } origin ? $" x is east and y north of {origin}." : "")}";

    /// <summary>For a command's <c>--json</c>.</summary>
    public JsonObject ToNode()
    {
        var node = new JsonObject { ["source"] = Phrase };
        if (Origin is { } origin)
            node["origin"] = new JsonObject { ["latitude"] = origin.Latitude, ["longitude"] = origin.Longitude };
        return node;
    }
}
