using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>diagnostics.json: what shows how well tracking went where there is no truth.</summary>
internal sealed record Diagnostics
{
    public const string FileName = "diagnostics.json";

    /// <summary>Scans that were not used: repeats, and those older than the tracker's history.</summary>
    public int DroppedScans { get; set; }

    /// <summary>True for a user's own tracker, which does not tell which detections it matched; otherwise absent.</summary>
    public bool? WithoutMatches { get; set; }

    /// <summary>Of all confirmed tracks.</summary>
    public Lifetimes Tracks { get; set; } = new();

    /// <summary>By id, in the order of the rig.</summary>
    public IReadOnlyDictionary<string, SensorDiagnostics> Sensors { get; set; } = new Dictionary<string, SensorDiagnostics>();

    public static Diagnostics Read(string folder) =>
        JsonInput.LoadResult(Path.Combine(folder, FileName), JsonFormat.Of<Diagnostics>(RunsJson.Default));

    public JsonObject ToDocument() => JsonFormat.ToDocument(this, JsonFormat.Of<Diagnostics>(RunsJson.Default));

    public Diagnostics WithoutSeries() =>
        this with { Sensors = Sensors.ToDictionary(sensor => sensor.Key, sensor => sensor.Value with { Series = null }) };
}

internal sealed record SensorDiagnostics
{
    public long Scans { get; set; }

    public long Detections { get; set; }

    /// <summary>Detections that updated a confirmed track. The residuals and NIS are theirs.</summary>
    public long Matched { get; set; }

    /// <summary>The mean normalised innovation squared for each measured value; 1 is consistent.</summary>
    public double? Nis { get; set; }

    /// <summary>Measured minus predicted, by the name of the column.</summary>
    public IReadOnlyDictionary<string, Residual> Residuals { get; set; } = new Dictionary<string, Residual>();

    /// <summary>Of the confirmed tracks that this sensor contributed to.</summary>
    public Lifetimes Tracks { get; set; } = new();

    /// <summary>In order of time; at most <see cref="DiagnosticsRecorder.MostSamples"/>, each over an equal span.</summary>
    public IReadOnlyList<DiagnosticSample>? Series { get; set; }
}

internal sealed record Residual
{
    public double Mean { get; set; }

    public double Rms { get; set; }
}

/// <summary>Seconds from a track's first detection to its last.</summary>
internal sealed record Lifetimes
{
    public long Count { get; set; }

    /// <summary>To within a per cent.</summary>
    public double? MedianLifetime { get; set; }

    public double? MeanLifetime { get; set; }

    public double? LongestLifetime { get; set; }
}

internal sealed record DiagnosticSample
{
    /// <summary>The end of the span.</summary>
    public Timestamp Time { get; set; }

    public long Matched { get; set; }

    /// <summary>The mean over the span; null if nothing matched.</summary>
    public double? Nis { get; set; }

    /// <summary>The estimate at the end of the span.</summary>
    public MountError MountError { get; set; } = new();
}
