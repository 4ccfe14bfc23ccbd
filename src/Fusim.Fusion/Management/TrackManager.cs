using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;
using Fusim.Fusion.Updating;

namespace Fusim.Fusion.Management;

/// <summary>The fourth stage: decides which tracks exist, are confirmed, merge and end, and which are reported.</summary>
internal sealed class TrackManager
{
    // Seconds that ghosts usually last, and the misses in a row with which another sensor denies one.
    public const double GhostSeconds = 2;
    private const int DenyingMisses = 8;

    // Seconds within which a track still depends on the sensor that started it.
    private const double SpoiltSeconds = 0.5;

    private readonly SensorState[] sensors;
    private readonly TrackBank bank;
    private readonly Visibility visibility;
    private readonly Initiator initiator;
    private readonly TrackLifecycle lifecycle;
    private readonly BoxHandover handover;
    private readonly DetectorScores? scores;
    private readonly RadarArtefacts? artefacts;
    private readonly List<TrackMerger> mergers = [];
    private readonly BoxMerger boxMerger;
    private readonly BoxScores boxScores;
    private readonly Buffer<int> births = new();
    private readonly Comparison<int> byValues;
    private readonly bool reportsTentative, keepsPairings;
    private Buffer<Measurement> measurements = new(0);
    private bool anyShapes;
    private long serial;

    public TrackManager(
        TrackerOptions options, SensorState[] sensors, TrackBank bank, Visibility visibility, TrackShapes shapes, Initiator initiator,
        BoxUpdate boxes)
    {
        (this.sensors, this.bank, this.visibility, this.initiator) = (sensors, bank, visibility, initiator);
        (reportsTentative, keepsPairings, Ids) = (options.ReportTentative, options.KeepPairings, new TrackIds(options.ReportTentative));
        lifecycle = options.Lifecycle.Kind switch
        {
            LifecycleKind.Hits => new HitLifecycle(options.Lifecycle, sensors, visibility),
            LifecycleKind.Counter => new CounterLifecycle(options, sensors, visibility),
            _ => new ExistenceLifecycle(options.Lifecycle, sensors, bank, visibility),
        };
        (handover, boxMerger) = (new BoxHandover(sensors, bank, shapes), new BoxMerger(sensors, boxes));
        boxScores = new BoxScores(lifecycle);
        scores = options.Lifecycle is { Kind: LifecycleKind.Existence, EvenConfidence: > 0 } ? new(options.Lifecycle, lifecycle) : null;
        artefacts = options.HideReflections && SensorState.RadarsAmong(sensors) != 0 ? new(sensors, bank, visibility) : null;
        if (options.CrossCorrelation is { } correlation)
            mergers.Add(new CrossCovarianceMerger(correlation));
        if (options.MergeTracks)
            mergers.Add(new DuplicateMerger(sensors));
        byValues = (a, b) => (measurements[a].Values[0], measurements[a].Values[1], measurements[a].Values[2])
            .CompareTo((measurements[b].Values[0], measurements[b].Values[1], measurements[b].Values[2]));
    }

    public TrackIds Ids { get; }

    /// <summary>Whether the last scan made a track that needs an id.</summary>
    public bool NeedsIds => lifecycle.AnyConfirmed || reportsTentative || artefacts is not null;

    /// <summary>Removes the tracks that have ended by a time.</summary>
    public void Expire(Timestamp time)
    {
        TrackLifecycle.Expire(bank, time);
        foreach (SensorState sensor in sensors)
        {
            if (bank.Revisions[sensor.Index] == sensor.Estimate.Revision)
                continue;

            bank.Revisions[sensor.Index] = sensor.Estimate.Revision;
            foreach (ref TrackRecord record in bank.Records.Span)
                record.Dead |= IsSpoiltBy(sensor, record);
        }
        bank.RemoveDead();
    }

    /// <summary>Tracks that end stay in the bank, marked, until the next scan.</summary>
    /// <returns>The measurements that started tracks, in the order in which those follow the old ones in the bank.</returns>
    public ReadOnlySpan<int> Manage(in SensorScan scan, Associations associations)
    {
        lifecycle.Judge(scan, bank.Records.Span, associations);
        StartTracks(scan, associations);
        foreach (ref readonly Detection detection in anyShapes ? [] : scan.Detections.Span)
            anyShapes |= detection.Shape is not null;
        if (anyShapes)
        {
            if (!bank.HasExtents)
                handover.HandOver(scan, associations);
            WeighDetectorScores(scan, associations);
        }

        foreach (int track in associations.Superseded.Span)
            bank.Records[track].Dead = true;
        artefacts?.Weigh(scan, associations);
        if (bank.HasExtents)
            boxMerger.Merge(scan, bank, lifecycle.AnyConfirmed);
        for (int i = 0; !bank.HasExtents && i < mergers.Count; i++)
            mergers[i].Merge(scan, bank, lifecycle.AnyConfirmed);
        return births.Span;
    }

    /// <summary>The probability that a track is a road user: that something is there, and that it is no artefact.</summary>
    public static double Confidence(in TrackRecord record) =>
        record.BoxScore > 0 ? BoxScores.Confidence(record)
        : record.ArtefactScore > 0 ? record.Existence / (1 + Math.Exp(record.ArtefactScore)) : record.Existence;

    /// <summary>The one rule for what users see: a confirmed track that no evidence speaks against.</summary>
    public bool IsConfirmedReport(in TrackRecord record) =>
        record is { Confirmed: true, Dormant: false, Doubted: false, ArtefactScore: <= 0 } && !IsGhost(record);

    public bool IsReported(in TrackRecord record, Timestamp time) =>
        !record.Dead && time <= record.ReportUntil && (reportsTentative || IsConfirmedReport(record));

    // A track that misread data may have made or bent is kept only if it has a past, and another sensor still finds it there. A camera's
    // range is too vague to vouch for that.
    private bool IsSpoiltBy(SensorState misread, in TrackRecord record)
    {
        bool isTouched = (record.Contributors & misread.Bit) != 0, isHeld = false;
        foreach (SensorState other in sensors)
        {
            isHeld |= other != misread && other.Model.Camera is null && (record.Contributors & other.Bit) != 0
                && (!isTouched || record.Misses[other.Index] < 2);
        }
        return !isHeld || (isTouched && record.SeenFor < SpoiltSeconds);
    }

    // Only sensors with ghosts detect it, and it is young or another sensor cannot find it.
    private bool IsGhost(in TrackRecord record)
    {
        (ulong haunted, bool isDenied) = (0, false);
        foreach (SensorState sensor in sensors)
        {
            haunted |= sensor.Estimate.HasGhosts ? sensor.Bit : 0;
            isDenied |= sensor.Estimate is { HasGhosts: false, Blind: null } && record.Misses[sensor.Index] > DenyingMisses;
        }

        return haunted != 0 && (record.Contributors & ~haunted) == 0
            && (record.SeenFor < GhostSeconds || (isDenied && record.Contributors != 0));
    }

    private void StartTracks(in SensorScan scan, Associations associations)
    {
        births.Clear();
        measurements = associations.Measurements;
        for (int m = 0; m < measurements.Count; m++)
        {
            if (associations.TrackOfMeasurement[m] == Associations.Unassociated && measurements[m].IsLocated)
                births.Add() = m;
        }

        if (births.Count == 0)
            return;

        // Sorted, so that ids do not depend on the order of a scan's rows.
        births.Span.Sort(byValues);
        initiator.Start(scan, measurements.Span, births.Span);
        for (int i = 0; i < births.Count; i++)
        {
            ref TrackRecord record = ref bank.Records[associations.Tracks + i];
            record.Serial = ++serial;
            lifecycle.Start(scan, ref record, measurements[births[i]]);
            if (keepsPairings)
                PairingKeeper.Start(scan, ref record, measurements[births[i]]);
        }
    }

    private void WeighDetectorScores(in SensorScan scan, Associations associations)
    {
        for (int track = 0; scores is not null && track < bank.Count; track++)
        {
            ref TrackRecord record = ref bank.Records[track];
            bool isNew = track >= associations.Tracks;
            if (!isNew && !associations.IsHit(track))
            {
                scores.Miss(scan.Sensor, ref record, visibility.InView(track));
                BoxScores.Miss(scan.Sensor, ref record, visibility.InView(track));
                continue;
            }

            ref readonly Measurement measurement =
                ref isNew ? ref measurements[births[track - associations.Tracks]] : ref associations.MeasurementOf(track);
            ref readonly Detection detection = ref scan.DetectionOf(measurement);
            DetectorScores.NoteLastingError(scan, ref record, measurement);
            if (bank.HasExtents && scan.IsScoredBox(detection))
                boxScores.Hit(scan, ref record, detection, isNew);
            else if (record.BoxScore == 0)
                scores.Hit(scan, ref record, detection);
        }
    }
}
