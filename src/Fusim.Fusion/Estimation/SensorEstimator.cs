using System.Numerics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Estimation;

/// <summary>
/// The fifth stage: compares the sensors on a sample of monitored tracks (after Senel et al. 2023, section 6), and estimates each one's
/// noise, detection probability, clutter and mount. It sees each scan once, and a rewind leaves it alone.
/// </summary>
internal sealed class SensorEstimator
{
    // What one scan may spend: samples of noise, and measurements looked at in searches around missed tracks.
    private const int NoiseSamples = 5, SearchedMeasurements = 200;

    // Seconds: how fresh another sensor's hit must be to back a miss, and how long a track, or the whole tracker, takes to settle.
    private const double Fresh = 0.25, Settling = 0.4;

    private const double TurnsPerSecond = 3;

    private readonly TrackerOptions options;
    private readonly SensorState[] sensors;
    private readonly TrackBank bank;
    private readonly Visibility visibility;
    private readonly MonitoredTracks panel;
    private readonly GhostEvidence ghosts;
    private readonly ScanEvidence evidence = new();
    private readonly bool correctsPitch;
    private ulong suspected;
    private Timestamp? origin;
    private long scans;
    private int noiseLeft, searchLeft;

    public SensorEstimator(TrackerOptions options, SensorState[] sensors, TrackBank bank, Visibility visibility)
    {
        (this.bank, this.visibility, correctsPitch) = (bank, visibility, options.Calibration == CalibrationKind.Joint);
        (this.sensors, this.options) = (sensors, options);
        Learners = [.. sensors.Select(sensor => new SensorLearner(options, sensor, bank, visibility))];
        (Agreement, Mounts, ghosts) = (new(sensors.Length), new(sensors, bank, visibility, options), new(bank, evidence));
        Projection = options.Calibration == CalibrationKind.Projection ? new ProjectionCalibrator(sensors, bank) : null;
        panel = new MonitoredTracks(sensors.Length, bank, visibility, ghosts.Ended);
        IsMonitoring = options.Health.Enabled || options.LearnSensors || correctsPitch;
        CanCompare = options.Extent == ExtentKind.Box
            || sensors.All(sensor => sensor.Model.Camera is not null || sensor.Stated.ReferencePoint is null or ReferencePoint.Centre);
    }

    /// <summary>
    /// Whether the sensors can be held against each other. A tracker of points cannot do that if they report different parts of an object.
    /// </summary>
    public bool CanCompare { get; }

    /// <summary>Whether anything uses the monitored tracks.</summary>
    public bool IsMonitoring { get; }

    /// <summary>By sensor.</summary>
    public SensorLearner[] Learners { get; }

    public Agreement Agreement { get; }

    public JointCalibration Mounts { get; }

    public ProjectionCalibrator? Projection { get; }

    /// <summary>Notes what kind of detections a sensor gives, before they are fused.</summary>
    public void Recognise(in SensorScan scan)
    {
        if (!bank.HasExtents || scan.Sensor.Estimate.GivesScoredBoxes || scan.Detections.IsEmpty
            || !scan.IsScoredBox(scan.Detections.Span[0]))
            return;
        scan.Sensor.Estimate.GivesScoredBoxes = true;
        foreach (SensorState sensor in sensors)
        {
            foreach (SensorState rival in sensors)
                sensor.Estimate.HasSharperRival |= rival.Estimate.GivesScoredBoxes
                    && 4 * rival.StatedVariances[0] < sensor.StatedVariances[0];
        }
    }

    /// <summary>Learns what needs the tracks as they were predicted.</summary>
    public void Compare(in SensorScan scan, Associations associations)
    {
        Projection?.Compare(scan, associations);
        Learners[scan.Sensor.Index].Point?.Learn(scan, associations);
    }

    /// <summary>Learns from a scan that has been fused. The result holds until the next one.</summary>
    public ScanEvidence Learn(in SensorScan scan, Associations associations, ReadOnlySpan<int> births)
    {
        SensorLearner learner = Learners[scan.Sensor.Index];
        double now = evidence.Now = scan.Time.SecondsSince(origin ??= scan.Time) - scan.Shift;
        evidence.Windows.Clear();
        evidence.Lost.Clear();
        evidence.Ghosts.Clear();
        Projection?.Correct(scan);
        learner.ReferenceError.Learn(bank, associations);
        if (!IsMonitoring)
            return evidence;
        panel.Refresh(scan, associations.Tracks, now);
        Mounts.Begin(scan, now, ++scans, learner.LastScan, learner.Noise.Level);
        (noiseLeft, searchLeft, learner.LastScan) = (NoiseSamples, SearchedMeasurements, scans);

        // The dearer estimates get the first few tracks. They need runs of scans on the same ones, so the start moves on slowly.
        MonitoredTrack[] members = panel.Members;
        int first = (int)((long)(Math.Abs(now) * TurnsPerSecond) % members.Length);
        for (uint left = BitOperations.RotateRight(panel.Occupied, first); left != 0; left &= left - 1)
        {
            int place = (BitOperations.TrailingZeroCount(left) + first) % 32;
            if (visibility.InView(members[place].Track) == 1)
                Observe(scan, associations, learner, members[place], now);
        }

        // The first scans start the tracks of all that was there already, so they say nothing about clutter.
        if (now >= Settling)
            learner.CountClutter(associations.Measurements.Span, births);
        evidence.Clutter = births.IsEmpty ? null : visibility.PlaceOf(associations.Tracks + (int)(scans % births.Length));
        Mounts.End();
        return evidence;
    }

    /// <summary>Takes the health checks' verdict on a sensor, and publishes its estimates.</summary>
    public void Publish(SensorState sensor, in Verdict verdict)
    {
        SensorLearner learner = Learners[sensor.Index];
        if (correctsPitch && verdict.Tilt != learner.Verdict.Tilt)
            ((CameraModel)sensor.Model).Tilt(verdict.Tilt);
        learner.Verdict = verdict;
        suspected = verdict.MayHaveGhosts ? suspected | sensor.Bit : suspected & ~sensor.Bit;
        learner.Publish(Mounts.Solver.Belief(sensor.Index));
    }

    /// <summary>Leaves a sensor's velocities out from now on, or uses them again.</summary>
    public void WithholdVelocities(int sensor, bool withholds) => sensors[sensor].Estimate.WithholdsVelocities = withholds;

    /// <summary>Reads a sensor's data by another convention from now on.</summary>
    /// <param name="sensor">Which.</param>
    /// <param name="convention">The new one.</param>
    /// <param name="isNew">False if it only refines the old one. Otherwise all that was learnt by the old one is dropped.</param>
    public void Assume(SensorState sensor, in Convention convention, bool isNew)
    {
        sensor.Assume(convention);
        if (!isNew)
            return;
        SensorEstimate estimate = sensor.Estimate, stated = new(sensor.Stated, sensor.StatedVariances);
        (estimate.DetectionProbability, estimate.ClutterPerScan) = (stated.DetectionProbability, stated.ClutterPerScan);
        estimate.Revision++;
        (sensor.Model as CameraModel)?.Tilt(0);
        Learners[sensor.Index] = new SensorLearner(options, sensor, bank, visibility);
        Mounts.Forget(sensor);
        panel.Clear();
        Publish(sensor, default);
    }

    // What this scan says of one monitored track in its view.
    private void Observe(in SensorScan scan, Associations associations, SensorLearner learner, MonitoredTrack monitored, double now)
    {
        ref readonly TrackRecord record = ref bank.Records[monitored.Track];
        bool othersSeeIt = (record.Contributors & ~scan.Sensor.Bit) != 0, isHit = associations.IsHit(monitored.Track);
        monitored.Contested = othersSeeIt ? now : monitored.Contested;
        if (record is { Confirmed: true, Dormant: false, ArtefactScore: <= 0 } && scan.Time.SecondsSince(record.Born) >= Settling
            && (isHit || !IsExcused(record.Misses[scan.Sensor.Index], monitored.Track)))
        {
            learner.DetectionProbability.Add(isHit ? 1 : 0);
            if (isHit && scan.Sensor.Model.IsSmoothed && !bank.HasExtents)
                learner.Noise.Add(associations.PairOf(monitored.Track));
        }

        if (isHit)
            Hit(scan, associations, learner, monitored, othersSeeIt, now);
        else if (searchLeft <= 0 || !Missed(scan, associations, learner, monitored, othersSeeIt, now))
            return;
        if (!learner.Windows.IsDue(monitored.By[scan.Sensor.Index], now)
            || learner.Windows.StartNext(scan.Time, now, monitored, suspected, evidence.Lost) is not { } window)
        {
            return;
        }

        if (CanCompare)
            evidence.Windows.Add() = window;
        if (window.Loss < 0)
            learner.Windows.Follow(learner.DetectionProbability.Value);
    }

    private bool IsExcused(int misses, int track) => visibility.IsBlindTo(track) || (misses > 1 && visibility.IsOccluded(track));

    private void Hit(
        in SensorScan scan, Associations associations, SensorLearner learner, MonitoredTrack monitored, bool othersSeeIt, double now)
    {
        ref readonly Measurement measurement = ref associations.MeasurementOf(monitored.Track);
        int sensor = scan.Sensor.Index;
        ref SensorStatistics statistics = ref monitored.By[sensor];
        (statistics.Hits, statistics.Trail.Run) = (statistics.Hits + 1, 0);
        monitored.Vouch(sensor);
        monitored.Conviction = Math.Min(monitored.Conviction + (measurement.IsHedged ? -2 : 1), 100);
        Agreement.Note(sensor, (monitored.Vouched >> sensor & 1) != 0 ? monitored.Vouched : 0);
        if (noiseLeft > 0)
            Read(scan, learner, monitored, measurement, now);
        if (othersSeeIt && CanCompare)
            Mounts.Add(scan, monitored, measurement, bank.HasExtents ? associations.PairOf(monitored.Track).Displacement : null);
    }

    // Returns whether nothing was detected near the track, so that the miss is a true one.
    private bool Missed(
        in SensorScan scan, Associations associations, SensorLearner learner, MonitoredTrack monitored, bool othersSeeIt, double now)
    {
        ref SensorStatistics statistics = ref monitored.By[scan.Sensor.Index];
        searchLeft -= associations.Measurements.Count;
        NearMiss near = NearMisses.Around(scan, bank, associations, monitored.Track, ref statistics.Trail, now);
        if (near.Unassociated >= 0 && othersSeeIt && noiseLeft > 0)
            Read(scan, learner, monitored, associations.Measurements[near.Unassociated], now);
        if (near.IsSteady && CanCompare && !bank.HasExtents && othersSeeIt && visibility.PlaceOf(monitored.Track) is var (x, y)
            && learner.Verdict.Blind?.Contains(x, y) != true)
            Mounts.Add(scan, monitored, associations.Measurements[near.Unassociated], null);
        if (bank.HasExtents && othersSeeIt
            && DisplacedDetections.Find(scan, bank, associations, monitored.Track, visibility.FootprintOf(monitored.Track)) is var (m, gap))
            Mounts.Add(scan, monitored, associations.Measurements[m], gap);
        if (!near.IsEmpty)
            return false;
        statistics.Misses++;
        statistics.BackedMisses += othersSeeIt && scan.Time.SecondsSince(bank.Records[monitored.Track].LastHit) < Fresh ? 1 : 0;
        if (!monitored.IsCorroborated)
            ghosts.Missed(scan.Sensor, learner, monitored, othersSeeIt, now);
        return true;
    }

    private void Read(in SensorScan scan, SensorLearner learner, MonitoredTrack monitored, in Measurement measurement, double now)
    {
        // Only a centre or a nearest point moves smoothly from scan to scan.
        ReferencePoint? point = bank.HasExtents ? scan.PointOf(measurement) : scan.Sensor.Estimate.Point ?? ReferencePoint.Centre;
        if (scan.IsImageBox(measurement) || point is not (ReferencePoint.Centre or ReferencePoint.Nearest))
            return;
        ref readonly Detection detection = ref scan.DetectionOf(measurement);
        ref SensorStatistics statistics = ref monitored.By[scan.Sensor.Index];
        var reading = new Reading { Time = now };
        (reading.Values[0], reading.Values[1], reading.Values[2], reading.Values[3]) =
            (detection[0], detection[1], detection[2], detection[3]);
        noiseLeft--;
        int values = scan.Sensor.Estimate.WithholdsVelocities ? scan.Sensor.Model.Size : measurement.Size;
        if (statistics.Readings < 2)
            statistics.Readings++;
        else
            learner.Noise.Add(scan, bank.MeanOf(monitored.Track), statistics, reading, values);
        (statistics.Older, statistics.Newer) = (statistics.Newer, reading);
    }
}
