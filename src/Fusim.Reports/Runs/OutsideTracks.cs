using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Reports.Runs;

/// <summary>Tracks to draw on a recording that they do not lie beside: any tracker's table, or another run's folder.</summary>
/// <param name="Name">What the page calls the tracker.</param>
/// <param name="Table">The table.</param>
/// <param name="Options">Its units.</param>
/// <param name="Run">The folder of the run of fusim's that wrote it; null for any other table.</param>
internal sealed record OutsideTracks(string Name, string Table, ReadOptions Options, string? Run)
{
    /// <param name="given">A table or a run's folder, perhaps after <c>NAME=</c>.</param>
    /// <param name="options">The units of a table that fusim did not write.</param>
    public static OutsideTracks Parse(string given, ReadOptions options)
    {
        var (name, path) = !Path.Exists(given) && given.Split('=', 2) is [{ Length: > 0 } label, var rest]
            ? (label, rest)
            : (null, given);
        if (path.Length == 0)
            throw new InputException($"--tracks {given}", "name a table of tracks, or the folder of a run.");
        string table = Directory.Exists(path) ? Path.Combine(path, TracksCsv.Name) : path;
        string folder = Path.GetDirectoryName(Path.GetFullPath(table))!;
        string stem = Path.GetFileName(table).Split(".csv")[0];
        bool isOurs = RunFolder.IsTracksOfRun(table);
        name ??= stem == "tracks" ? Path.GetFileName(folder) : stem;
        return new OutsideTracks(name, table, isOurs ? ReadOptions.Trusted : options, isOurs ? folder : null);
    }

    /// <summary>Reads the tracks, and refuses those that cannot be of this drive.</summary>
    /// <param name="recording">The drive.</param>
    /// <param name="source">Its folder.</param>
    public (IReadOnlyList<TrackFrame> Frames, HealthReport Health, Diagnostics Diagnostics) Read(Recording recording, string source)
    {
        var frames = TracksCsv.Read(Table, Options, recording.Rig).Where(frame => frame.Tracks.Count > 0).ToList();
        if (Run is not null)
        {
            RefuseOtherDrive(RunInfo.Read(Run).RecordingIn(Run), source);
            return (frames, ResultFiles.ReadHealth(Path.Combine(Run, ResultFiles.Health)), Diagnostics.Read(Run));
        }

        var counts = recording.Rig.Sensors.ToDictionary(sensor => sensor.Id, _ => new SensorDiagnostics());
        Timestamp? first = null, last = null;
        foreach (var scan in recording.Scans)
        {
            (first, last) = (first ?? scan.Time, scan.Arrival);
            counts[scan.Sensor].Scans++;
            counts[scan.Sensor].Detections += scan.Detections.Length;
        }

        if (frames.Count > 0 && (frames[^1].Time < first || frames[0].Time > last?.AddSeconds(1)))
        {
            throw new InputException(
                Table, $"its tracks are from {frames[0].Time} to {frames[^1].Time} s, and the scans from {first} to {last} s. "
                + "Give the tracks' times on the recording's clock.");
        }

        return (frames, new HealthReport(), new Diagnostics { Sensors = counts, WithoutMatches = true });
    }

    /// <summary>A run's description, with this tracker in place of its own.</summary>
    public RunInfo Describe(RunInfo run, IReadOnlyList<TrackFrame> frames) => run with
    {
        Tracker = Name,
        Rate = RateOf(frames) ?? run.Rate,
        Set = [.. run.Set.Where(change => !Formats.Json.Override.Parse(change).IsForTracker)],
    };

    /// <summary>The frames a second that most of the steps between them have; null if there is no step.</summary>
    private static double? RateOf(IReadOnlyList<TrackFrame> frames) =>
        frames.Zip(frames.Skip(1), (before, after) => after.Time.SecondsSince(before.Time)).Order().ToList() is [_, ..] steps
            ? Math.Clamp(1 / steps[steps.Count / 2], FileLimits.MinRateHz, FileLimits.MaxRateHz)
            : null;

    // Two seeds or rigs of one scenario share the truth, and may be compared.
    private void RefuseOtherDrive(string theirs, string ours)
    {
        static string? Stamp(string folder, string name) =>
            RecordingFolder.Find(folder, name) is { } path ? WrittenFiles.Checksum(path) : null;
        bool IsAlike(string name) => Stamp(theirs, name) == Stamp(ours, name);
        if (!Directory.Exists(theirs) || (IsAlike(DetectionsCsv.Name) && IsAlike(EgoCsv.Name)))
            return;
        if (Stamp(ours, TruthCsv.Name) is null || !IsAlike(TruthCsv.Name))
            throw new InputException(Table, $"these tracks are of another drive, {theirs}. Track one recording with both trackers.");
    }
}
