using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Studies;

/// <summary>A scenario's accepted metrics, and how far each may move.</summary>
internal sealed record SnapshotFile
{
    public const string Suffix = ".snapshot.json";

    /// <summary>The options with which it was accepted. They are only shown: a check uses its own.</summary>
    public string? Options { get; set; }

    /// <summary>How far any metric may move.</summary>
    public Tolerance Tolerance { get; set; } = new();

    /// <summary>Other tolerances for single metrics.</summary>
    public Dictionary<string, Tolerance>? Tolerances { get; set; }

    /// <summary>The accepted values; null for a metric that the run did not have.</summary>
    public required Dictionary<string, double?> Metrics { get; set; }

    public static SnapshotFile Read(string path)
    {
        var snapshot = JsonInput.Load(path, JsonFormat.Of<SnapshotFile>(StudiesJson.Default));
        InputException.Guard(path, snapshot.Validate);
        return snapshot;
    }

    public string ToText() => JsonFormat.ToText(JsonFormat.ToDocument(this, JsonFormat.Of<SnapshotFile>(StudiesJson.Default)));

    private void Validate()
    {
        Require.That(Metrics.Count > 0, "metrics", "there are none, so nothing would be checked. Delete the file and accept it anew.");
        Tolerance.Validate("tolerance");
        foreach (var (metric, tolerance) in Tolerances ?? [])
        {
            Require.That(
                Metrics.ContainsKey(metric), $"tolerances.{metric}",
                $"there is no such metric. {Formats.Text.Spelling.Suggest(metric, Metrics.Keys)}");
            tolerance.Validate($"tolerances.{metric}");
        }
    }
}

/// <summary>How far a metric may move from its accepted value: by the larger of the relative and the absolute tolerance.</summary>
internal sealed record Tolerance
{
    /// <summary>A share of the accepted value.</summary>
    public double Relative { get; set; } = 0.01;

    /// <summary>In the metric's own unit.</summary>
    public double Absolute { get; set; } = 0.001;

    public bool Allows(double accepted, double now) => Math.Abs(now - accepted) <= Math.Max(Absolute, Relative * Math.Abs(accepted));

    public void Validate(string path)
    {
        Require.Within(Relative, 0, 1000, $"{path}.relative");
        Require.Within(Absolute, 0, FileLimits.Magnitude, $"{path}.absolute");
    }
}
