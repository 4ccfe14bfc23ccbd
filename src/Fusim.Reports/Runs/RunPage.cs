using System.Text.Json;
using Fusim.Formats.Json;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Reports.Html;
using static System.FormattableString;

namespace Fusim.Reports.Runs;

/// <summary>The data of a run's page, as Page/run/types.d.ts describes it.</summary>
internal sealed class RunPage
{
    private const int MostTargets = 2_000, MostLifetimes = 20_000, MostSceneryPoints = 40_000;

    private readonly RunFiles run;
    private readonly TimeWindow window;
    private readonly Replay replay;
    private readonly List<string> notes = [];

    public RunPage(RunFiles run, TimeWindow window)
    {
        (this.run, this.window) = (run, window);
        try
        {
            replay = new Replay(run, window, withTruth: run.Truth.Count > 0);
        }
        catch (SettingException mismatch)
        {
            notes.Add($"The truth is left out: {mismatch.Problem}");
            replay = new Replay(run, window, withTruth: false);
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        WriteTracker(json);
        WriteScenery(json);
        replay.Scans.Write(json, replay.Clock, replay.Ego);
    }

    /// <summary>All but the scenery and the scans, which two trackers on one page share.</summary>
    public void WriteTracker(Utf8JsonWriter json)
    {
        json.WriteString("tracker", run.Info.Tracker);
        json.Heading(run.Info.Name, run.Info.Description, Facts(), [.. notes, .. Omissions(), .. replay.Scores?.Warnings ?? []]);
        json.WriteBoolean("hasTruth", replay.Scores is not null);
        json.WriteBoolean("hasEgo", replay.Ego.HasEgo);
        json.WriteNumber("period", 1 / run.Info.Rate);
        json.EgoBox(run.Facts?.EgoBox ?? Simulation.EgoBox.Car);
        json.Key("region").Fixed(run.Facts?.Region);
        WriteEncounters(json);
        WriteFigures(json);
        new SensorRows(json, run, replay).Write();
        new FrameRows(json, replay.Clock).Write(replay.Frames.Frames, replay.Ego);
        replay.Series.Write(json, replay.Clock);
        replay.Events.Write(json, replay.Clock);
    }

    private IEnumerable<string> Facts()
    {
        var info = run.Info;
        yield return $"tracker {info.Tracker}";
        if (info.Seed is { } seed)
            yield return Invariant($"seed {seed}");
        if (info.Rig is { } rig)
            yield return $"rig {Path.GetFileName(rig)}";
        if (info.Sensors is { } sensors)
            yield return $"only {string.Join(", ", sensors)}";
        if (replay.Scores is not null)
            yield return Invariant($"cutoff {info.Cutoff} m{(info.Match == MatchTo.Outline ? " from the outline" : "")}");
        foreach (string setting in info.Set)
            yield return setting;
        if (replay.Clock.Origin != default)
            yield return $"times count from {replay.Clock.Origin} s";
    }

    private IEnumerable<string> Omissions()
    {
        var frames = replay.Frames;
        if (window != TimeWindow.All)
            yield return "The replay and the charts show a part of the run. The figures are of all of it.";
        if (frames.Stride > 1)
        {
            yield return Invariant($"Thinned for display: the replay and each object's charts show one frame in {frames.Stride}; ")
                + "the figures use them all. To see a part in full: fusim report DIR --from SECONDS --to SECONDS";
        }

        if (frames.Cropped || replay.Scans.Cropped)
            yield return "Thinned for display: a frame has more objects or detections than a page can hold, and only some are drawn.";
        if (replay.Events.Thinned)
            yield return Invariant($"The timeline keeps the {EventLog.MostOfAKind:N0} longest events of each kind, and counts them all.");
    }

    private void WriteFigures(Utf8JsonWriter json)
    {
        json.WriteStartObject("metrics");
        if (replay.Scores is { } scores)
        {
            foreach (var (name, value) in scores.Flatten(includeTargets: false))
                json.Key(name).Significant(value, 7);
        }

        json.WriteEndObject();
        replay.Lifetimes.Sort();
        json.Key("lifetimes").Array(Thinning.Evenly(replay.Lifetimes, MostLifetimes), seconds => json.Fixed(seconds));

        var targets = replay.Scores?.Targets
            .OrderBy(target => target.Value.Availability).ThenByDescending(target => target.Value.Rmse.Position ?? 0);
        json.Key("targets").Objects(targets?.Take(MostTargets) ?? [], target =>
        {
            json.WriteString("id", target.Key);
            json.WriteNumber("idSwitches", target.Value.IdSwitches);
            json.Key("availability").Significant(target.Value.Availability);
            json.Key("timeToTrack").Significant(target.Value.TimeToTrack);
            json.Key("longitudinal").Significant(target.Value.Rmse.Longitudinal);
            json.Key("lateral").Significant(target.Value.Rmse.Lateral);
            json.Key("speed").Significant(target.Value.Rmse.Speed);
        });
    }

    private void WriteEncounters(Utf8JsonWriter json)
    {
        var nearestFirst = replay.Scores?.Targets.Where(target => target.Value.ClosestApproach is not null)
            .OrderBy(target => target.Value.ClosestApproach).Take(MostTargets);
        json.Key("encounters").Objects(nearestFirst ?? [], target =>
        {
            json.WriteString("id", target.Key);
            replay.Clock.Write(json.Key("time"), target.Value.ClosestApproachTime);
            json.Key("closestApproach").Significant(target.Value.ClosestApproach);
            json.Key("rangeAtTrack").Significant(target.Value.RangeAtTrack);
            json.Key("ttcAtTrack").Significant(target.Value.TtcAtTrack);
            json.Key("decelerationAtTrack").Significant(target.Value.DecelerationAtTrack);
            json.Key("longestLoss").Significant(target.Value.LongestLoss);
        });
    }

    private void WriteScenery(Utf8JsonWriter json)
    {
        var lines = run.Info.Scenery;
        int mostOfALine = Math.Max(16, MostSceneryPoints / Math.Max(1, lines.Count(line => line.X.Count > 16)));
        json.Key("scenery").Objects(lines, line =>
        {
            json.WriteString("kind", JsonFormat.Name(line.Kind));
            json.Key("x").Array(Thinning.Evenly(line.X, mostOfALine), x => json.Fixed(x, 2));
            json.Key("y").Array(Thinning.Evenly(line.Y, mostOfALine), y => json.Fixed(y, 2));
        });
    }
}
