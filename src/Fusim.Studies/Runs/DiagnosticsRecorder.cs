using Fusim.Fusion;

namespace Fusim.Studies.Runs;

/// <summary>Gathers <see cref="Diagnostics"/> from a tracker's matches, in memory that does not grow with the recording.</summary>
/// <remarks>A user's own tracker does not tell its matches, so only its scans and the lives of its tracks are counted.</remarks>
internal sealed class DiagnosticsRecorder(Rig rig, ITracker tracker)
{
    public const int MostSamples = 400;

    /// <summary>Seconds without a match after which a track has surely ended.</summary>
    private const double Forgotten = 30;

    private readonly Tracker? builtIn = tracker as Tracker;
    private readonly List<DetectionMatch> matches = [];
    private readonly SensorTally[] sensors = [.. rig.Sensors.Select(sensor => new SensorTally(sensor))];
    private readonly Dictionary<string, int> indices = rig.Sensors.Index().ToDictionary(sensor => sensor.Item.Id, sensor => sensor.Index);
    private readonly Dictionary<long, (double Age, Timestamp Seen, ulong Sensors)> live = [];
    private readonly LifetimeTally lifetimes = new();
    private double span = 0.25, leastLatency = double.PositiveInfinity;
    private bool anyConfirmed;
    private Timestamp? spanEnd;
    private Timestamp latest, swept;

    /// <summary>Takes in the scan that the tracker was just given.</summary>
    public void Add(in Scan scan)
    {
        if (spanEnd is null)
            (spanEnd, swept) = (scan.Arrival.AddSeconds(span), scan.Arrival);
        while (scan.Arrival > spanEnd)
            EndSpan(spanEnd.Value);

        latest = scan.Arrival;
        if (scan.Detections.Length > 0)
            leastLatency = Math.Min(leastLatency, scan.Arrival.SecondsSince(scan.Time));
        int index = indices[scan.Sensor];
        sensors[index].Add(scan);
        builtIn?.GetMatches(matches);
        foreach (DetectionMatch match in matches)
        {
            if (match.TrackId == 0)
                continue;
            anyConfirmed = true;
            sensors[index].Add(match);
            var life = live.GetValueOrDefault(match.TrackId);
            live[match.TrackId] = (Math.Max(life.Age, match.TrackAge), latest, life.Sensors | (1UL << index));
        }

        if (latest.SecondsSince(swept) > Forgotten)
            EndLives(before: (swept = latest).AddSeconds(-Forgotten));
    }

    /// <summary>Takes in the tracks that the tracker has just given.</summary>
    public void Add(Timestamp time, List<Track> tracks)
    {
        if (builtIn is not null)
            return;
        foreach (var track in tracks.Where(track => !track.IsTentative))
        {
            live[track.Id] = live.TryGetValue(track.Id, out var life)
                ? (life.Age + time.SecondsSince(life.Seen), time, life.Sensors | track.Sensors)
                : (0, time, track.Sensors);
        }
    }

    /// <summary>Call it once, after the last scan.</summary>
    public Diagnostics Finish()
    {
        if (spanEnd is not null)
            EndSpan(latest);
        EndLives(before: new Timestamp(long.MaxValue));
        return new Diagnostics
        {
            DroppedScans = builtIn?.DroppedScans ?? 0,
            WithoutMatches = builtIn is null ? true : null,
            Tracks = lifetimes.ToLifetimes(),
            Sensors = sensors.ToDictionary(sensor => sensor.Id, sensor => sensor.ToDiagnostics()),
        };
    }

    /// <summary>A warning if tracks were confirmed and yet none was reported; otherwise null.</summary>
    public string? WhyNoneReported(long reported, TrackerOptions? options)
    {
        if (reported > 0 || !anyConfirmed || options is null)
            return null;
        double coast = options.Lifecycle.CoastSeconds;
        return "tracks were confirmed, but none was reported. " + (leastLatency > 0 && leastLatency >= coast
            ? FormattableString.Invariant($"Scans arrive {leastLatency:0.###} s or more late, and a track is reported for {coast} s ") +
                "after it was measured. Check the arrival times, or raise tracker.lifecycle.coastSeconds."
            : "Tracks are hidden outside every sensor's view, and while their detections have low confidence. " +
                "Check the rig's fov and mounts, the confidences, and --rate.");
    }

    private void EndSpan(Timestamp time)
    {
        var health = (builtIn?.GetHealth() ?? new HealthReport()).Sensors;
        foreach (var sensor in sensors)
            sensor.EndSpan(time, health.GetValueOrDefault(sensor.Id)?.MountError is { } error ? error with { } : new MountError());
        if (sensors[0].Samples == MostSamples)
        {
            Array.ForEach(sensors, sensor => sensor.Thin());
            span *= 2;
        }

        spanEnd = time.AddSeconds(span);
    }

    private void EndLives(Timestamp before)
    {
        foreach (var (id, life) in live)
        {
            if (life.Seen >= before)
                continue;
            live.Remove(id);
            lifetimes.Add(life.Age);
            for (int i = 0; i < sensors.Length; i++)
            {
                if ((life.Sensors >> i & 1) != 0)
                    sensors[i].Lifetimes.Add(life.Age);
            }
        }
    }
}
