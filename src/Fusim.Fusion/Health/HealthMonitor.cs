using System.Numerics;
using Fusim.Fusion.Calibration;
using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>
/// Compares the sensors on a panel of witness tracks (after Senel et al. 2023, section 6), and hands each check its evidence.
/// </summary>
internal sealed class HealthMonitor : TrackerPart
{
    // What one scan may spend: samples of noise, and measurements looked at in searches around missed witnesses.
    private const int NoiseSamples = 5, SearchedMeasurements = 200;

    private const int DenyingMisses = 8;

    // Seconds: how fresh another sensor's hit must be to back a miss; how long ghosts live; how often a lasting one counts again.
    private const double Fresh = 0.25, GhostAge = 2, GhostRecount = 3;

    private const double TurnsPerSecond = 3;

    // Against a denied track that ends: one that goes on, and one that vanishes where no other sensor could deny it.
    private const double LastingWeight = 0.25, VanishedWeight = 0.5;

    private readonly SensorState[] sensors;
    private readonly SensorWatch[] watches;
    private readonly FaultLog log;
    private readonly TimingCheck timing;
    private readonly WitnessPanel panel;
    private readonly Agreement agreement;
    private readonly JointCalibration calibration;
    private readonly bool isEnabled, discounts;
    private ulong suspected, haunted;
    private Timestamp? origin;
    private long scans;
    private int noiseLeft, searchLeft;

    public HealthMonitor(SensorState[] sensors, TrackerOptions options)
    {
        (this.sensors, isEnabled, discounts) = (sensors, options.Health.Enabled, options.Health is { Enabled: true, Discount: true });
        (log, agreement, calibration) = (new(sensors), new(sensors.Length), new(sensors, options.Calibration));
        (timing, panel) = (new TimingCheck(sensors, options.Health, log), new WitnessPanel(sensors.Length, Ended));
        var finder = new GapFinder();
        watches = [.. sensors.Select(sensor => new SensorWatch(sensor, options, calibration, finder, log, agreement))];
    }

    public override void Arrived(SensorState sensor, in Scan scan)
    {
        log.Now = scan.Arrival > log.Now ? scan.Arrival : log.Now;
        timing.Arrived(sensor.Index, scan);
    }

    public override void Tick(Timestamp now)
    {
        // Before the first scan there is no telling whether the recording has begun.
        if (origin is null || now <= log.Now)
            return;
        Timestamp arrival = log.Now;
        log.Now = now;
        timing.Tick();
        log.Now = arrival;
    }

    public override void Prepare(ScanWork work)
    {
        if (!discounts || !watches[work.Sensor.Index].Noise.RateSign.IsReversed)
            return;
        foreach (ref Measurement measurement in work.Measurements.Span)
            measurement.Values[2] = -measurement.Values[2];
    }

    public override void Observe(ScanWork work)
    {
        int sensor = work.Sensor.Index;
        double now = work.Time.SecondsSince(origin ??= work.Time) - work.Shift * 1e-9;
        SensorWatch watch = watches[sensor];
        panel.Refresh(work, now);
        calibration.Begin(work, now, ++scans, watch.LastScan, watch.Noise.Level);
        (noiseLeft, searchLeft, watch.LastScan) = (NoiseSamples, SearchedMeasurements, scans);
        Witness[] members = panel.Members;

        // The dearer checks get the first few witnesses. They need runs of scans on the same ones, so the start moves on slowly.
        int first = (int)((long)(Math.Abs(now) * TurnsPerSecond) % members.Length);
        for (int n = 0, place = first; n < members.Length; n++, place = place + 1 < members.Length ? place + 1 : 0)
        {
            if (members[place].Track >= 0 && work.Visibility[members[place].Track] == 1)
                Question(work, watch, members[place], now);
        }

        watch.AddClutter(work, now);
        calibration.End(work);
        watch.Judge(now);
        ulong bit = 1ul << sensor;
        haunted = log.Has(sensor, FaultKind.Ghosts) ? haunted | bit : haunted & ~bit;
        suspected = (watch.Ghosts.IsSuspect ? suspected | bit : suspected & ~bit) | haunted;
    }

    /// <summary>Holds back a track that only a sensor with ghosts feeds, while it is young or another sensor cannot find it.</summary>
    public override bool Describe(TrackBank bank, int index, in EgoState ego, ref Track track)
    {
        ref readonly TrackRecord record = ref bank.Records[index];
        if (haunted == 0 || !discounts || (record.Fed & ~haunted) != 0)
            return true;
        if (record.LastHit.SecondsSince(record.Born) < GhostAge)
            return false;
        foreach (SensorState other in sensors)
        {
            if (record.Fed != 0 && (haunted >> other.Index & 1) == 0 && other.Blind is null && record.Misses[other.Index] > DenyingMisses)
                return false;
        }

        return true;
    }

    public override void Report(HealthReport report)
    {
        calibration.Report(report);
        if (!isEnabled)
            return;
        report.Faults = log.Copy();
        foreach (SensorState sensor in sensors)
        {
            (SensorHealth health, SensorWatch watch) = (report.Sensors[sensor.Stated.Id], watches[sensor.Index]);
            (health.Sigma, health.DetectionProbability) = (watch.Noise.Measured(), watch.Spells.DetectionProbability);
            (health.ClutterPerScan, health.Latency) = (watch.Ghosts.ClutterPerScan, timing.Latency(sensor.Index));
            health.Missed = watch.Spells.Missed.List();
        }
    }

    // What this scan says of one witness in its view.
    private void Question(ScanWork work, SensorWatch watch, Witness witness, double now)
    {
        int sensor = work.Sensor.Index, track = witness.Track, pair = work.PairOfTrack[track];
        ref Testimony testimony = ref witness.By[sensor];
        ref readonly TrackRecord record = ref work.Bank.Records[track];
        bool othersSeeIt = (record.Fed & ~(1ul << sensor)) != 0;
        witness.Contested = othersSeeIt ? now : witness.Contested;
        if (pair >= 0)
        {
            ref readonly Measurement measurement = ref work.Measurements[work.Pairs[pair].Measurement];
            (testimony.Hits, testimony.Trail.Run) = (testimony.Hits + 1, 0);
            witness.Vouch(sensor);
            witness.Conviction = Math.Min(witness.Conviction + (GhostCheck.IsHedged(measurement) ? -2 : 1), 100);
            agreement.Note(sensor, (witness.Vouched >> sensor & 1) != 0 ? witness.Vouched : 0);
            if (noiseLeft > 0)
                Read(work, watch, track, ref testimony, measurement, now);
            if (othersSeeIt)
                calibration.Add(work, witness, measurement);
        }
        else
        {
            if (searchLeft <= 0)
                return;
            searchLeft -= work.Measurements.Count;
            NearMiss near = NearMisses.Around(work, track, ref testimony.Trail, now);
            if (near.Stray >= 0 && othersSeeIt && noiseLeft > 0)
                Read(work, watch, track, ref testimony, work.Measurements[near.Stray], now);
            if (near.IsSteady && othersSeeIt && !watch.IsBlindTo(work, track))
                calibration.Add(work, witness, work.Measurements[near.Stray]);
            if (!near.IsEmpty)
                return;
            testimony.Misses++;
            testimony.BackedMisses += othersSeeIt && work.Time.SecondsSince(record.LastHit) < Fresh ? 1 : 0;
            if (!witness.IsCorroborated)
                Doubt(work, watch, witness, othersSeeIt, now);
        }

        watch.Spells.Advance(work, witness, ref testimony, now, suspected);
    }

    private void Read(ScanWork work, SensorWatch watch, int track, ref Testimony testimony, in Measurement measurement, double now)
    {
        ref readonly Detection detection = ref work.Detections.Span[measurement.Detection];
        if (detection.Shape?.Box is not null && work.Sensor.Stated.Type == SensorType.Camera)
            return;
        var reading = new Reading { Time = now };
        (reading.Values[0], reading.Values[1], reading.Values[2], reading.Values[3]) =
            (detection[0], detection[1], detection[2], detection[3]);
        noiseLeft--;
        if (work.Sensor.Stated.Type == SensorType.Radar && testimony.Readings > 0)
            watch.Noise.RateSign.Add(testimony.Newer, reading, work.Sensor.StatedVariances[0] * Math.Max(watch.Noise.Level, 1));
        if (testimony.Readings < 2)
            testimony.Readings++;
        else
            watch.Noise.Add(work, track, testimony, reading, measurement.Size);
        (testimony.Older, testimony.Newer) = (testimony.Newer, reading);
    }

    // A miss of a track that only one sensor has fed: another sensor may deny it, and its own may have lost it for good.
    private void Doubt(ScanWork work, SensorWatch watch, Witness witness, bool othersSeeIt, double now)
    {
        ulong bit = 1ul << work.Sensor.Index;
        ref readonly TrackRecord record = ref work.Bank.Records[witness.Track];
        if ((witness.Denied & bit) == 0 && (othersSeeIt || witness.Feeders == bit) && watch.Spells.Denies(work, witness.Track))
            (witness.Denied, witness.IsFleeting) = (witness.Denied | bit, record.LastHit.SecondsSince(record.Born) < 2 * GhostAge);
        if (now - witness.Counted > GhostRecount && (witness.Denied & ~witness.Feeders) != 0)
        {
            CountGhost(witness, LastingWeight);
            witness.Counted = now;
        }
    }

    // A real object leaves by the edge of the view, or is found by a second sensor in the end. A ghost just stops.
    private void Ended(Witness witness)
    {
        if ((witness.Denied & ~witness.Feeders) != 0)
            CountGhost(witness, 1);
        else if (witness is { Denied: not 0, IsFleeting: true })
            CountGhost(witness, VanishedWeight);
    }

    private void CountGhost(Witness witness, double weight)
    {
        if (BitOperations.IsPow2(witness.Feeders) && witness.Conviction > 0)
            watches[BitOperations.TrailingZeroCount(witness.Feeders)].Ghosts.AddPhantom(witness.Denied & ~witness.Feeders, weight);
    }
}
