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

/// <summary>run.json: what a folder's tracks were made from, so that a page can be drawn of them.</summary>
internal sealed record RunInfo
{
    public const string FileName = "run.json";

    /// <summary>The scenario's or the recording's name.</summary>
    public string Name { get; set; } = "";

    public string? Description { get; set; }

    /// <summary>The built-in name or the path as it was given; null for a tracked recording.</summary>
    public string? Scenario { get; set; }

    /// <summary>The recording's folder, relative to this file.</summary>
    public string Recording { get; set; } = ".";

    /// <summary>What replaced the recording's rig.json, if anything: a built-in name, or a path relative to this file.</summary>
    public string? Rig { get; set; }

    /// <summary>The name or the path as it was given.</summary>
    public string Tracker { get; set; } = "default";

    public long? Seed { get; set; }

    /// <summary>The sensors used; null for all.</summary>
    public IReadOnlyList<string>? Sensors { get; set; }

    public double Rate { get; set; } = 10;

    /// <summary>Set if the tracks are at the recording's key frames, whose mean rate <see cref="Rate"/> then is.</summary>
    public bool? AtKeyFrames { get; set; }

    public double Cutoff { get; set; } = 2;

    public MatchTo Match { get; set; }

    /// <summary>Each <c>--set</c>, as PATH=VALUE.</summary>
    public IReadOnlyList<string> Set { get; set; } = [];

    public TimeUnit? TimeUnit { get; set; }

    public AngleUnit? AngleUnit { get; set; }

    public bool SkipBadRows { get; set; }

    /// <summary>Each <c>--column</c>, by the table's own name.</summary>
    public IReadOnlyDictionary<string, string>? Columns { get; set; }

    public decimal? EgoTimeOffset { get; set; }

    /// <summary>Where on Earth the world's origin is, if that is known.</summary>
    public OriginFile? Origin { get; set; }

    /// <summary>The road's lines and the obstacles' outlines.</summary>
    public IReadOnlyList<DrawnLine> Scenery { get; set; } = [];

    /// <summary>How to read the recording's tables, its truth among them. tracks.csv takes <see cref="ReadOptions.Trusted"/>.</summary>
    [JsonIgnore]
    public ReadOptions ReadOptions => Scenario is not null ? ReadOptions.Trusted : new()
    {
        TimeUnit = TimeUnit,
        AngleUnit = AngleUnit,
        SkipBadRows = SkipBadRows,
        Columns = Columns ?? ReadOptions.Default.Columns,
        EgoTimeOffset = EgoTimeOffset ?? 0,
    };

    public static RunInfo Read(string folder) =>
        JsonInput.LoadResult(Path.Combine(folder, FileName), JsonFormat.Of<RunInfo>(RunsJson.Default));

    public JsonObject ToDocument() => JsonFormat.ToDocument(this, JsonFormat.Of<RunInfo>(RunsJson.Default));

    /// <summary>The same run, whose recording's tables are read with these options.</summary>
    public RunInfo ReadWith(ReadOptions options) => this with
    {
        TimeUnit = options.TimeUnit,
        AngleUnit = options.AngleUnit,
        SkipBadRows = options.SkipBadRows,
        Columns = options.Columns.Count > 0 ? options.Columns : null,
        EgoTimeOffset = options.EgoTimeOffset == 0 ? null : options.EgoTimeOffset,
    };

    /// <summary>The same run, with its tracks at these key frames if there are any.</summary>
    public RunInfo At(IReadOnlyList<Timestamp>? keyFrames) => keyFrames is null ? this : this with
    {
        AtKeyFrames = true,
        Rate = keyFrames is [var first, .., var last]
            ? Math.Clamp(Math.Round((keyFrames.Count - 1) / last.SecondsSince(first), 3), FileLimits.MinRateHz, FileLimits.MaxRateHz)
            : Rate,
    };

    /// <summary>The recording's folder, given the folder of this file.</summary>
    public string RecordingIn(string folder) => Path.GetFullPath(Path.Combine(Formats.Output.RealPath.Of(folder), Recording));

    /// <summary>The recording with the rig that the tracker had, but with all its sensors.</summary>
    public RecordingFolder OpenRecording(string folder) => RecordingFolder.OpenWith(
        Rig is null ? null : SharedRig.Read(Rig, Formats.Output.RealPath.Of(folder)),
        RecordingIn(folder), ReadOptions, Scenario is null ? Set.Select(Override.Parse) : []);
}

/// <summary>A line through points in the world frame, to the centimetre.</summary>
internal sealed record DrawnLine
{
    public SceneryKind Kind { get; set; }

    public IReadOnlyList<double> X { get; set; } = [];

    public IReadOnlyList<double> Y { get; set; } = [];

    public static DrawnLine Of(SceneryLine line) => new()
    {
        Kind = line.Kind,
        X = [.. line.Points.Select(point => Math.Round(point.X, 2))],
        Y = [.. line.Points.Select(point => Math.Round(point.Y, 2))],
    };
}
