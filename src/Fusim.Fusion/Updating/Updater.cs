using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>The third stage: updates the state, covariance and shape of each track with what was associated with it.</summary>
internal sealed class Updater(
    TrackerOptions options, TrackBank bank, Filter filter, MeasurementNoise noise, ShapeUpdate shapes, ProcessNoiseScale scale,
    RoadHeading? road, BoxUpdate boxes)
{
    private readonly Buffer<Observation> observations = new(16 / Lanes.Count);
    private readonly JpdaUpdate? jpda = options.Assignment == AssignmentKind.Jpda ? new JpdaUpdate(bank, filter) : null;

    /// <summary>The factor on R for a track's update. Its first detections are weighed as they are.</summary>
    public static double NoiseFactor(in TrackRecord record, double correlationFactor) => record.Hits < 2 ? 1 : correlationFactor;

    public void Update(in SensorScan scan, Associations associations)
    {
        if (bank.HasExtents)
        {
            LearnShapes(scan, associations);
            boxes.Update(scan, associations);
            return;
        }

        if (jpda is null)
            UpdateWithChosen(associations, scan.Sensor.Model.Size, noise.CorrelationFactor(scan.Sensor));
        else
            jpda.Update(associations, scan.Sensor.Model.Size, noise.CorrelationFactor(scan.Sensor));
        road?.Measure(associations);
        LearnShapes(scan, associations);
    }

    /// <summary>Makes the tracks boxes, once a scan has a detection that is known not to be of a centre, or is a detector's box.</summary>
    public void Adapt(in SensorScan scan)
    {
        if (bank.HasExtents || options.Extent != ExtentKind.Box || scan.Sensor.Estimate.Point is null)
            return;
        bool isCentre = scan.Sensor.Estimate.Point == ReferencePoint.Centre;
        foreach (ref readonly Detection detection in scan.Detections.Span)
        {
            if (!bank.HasExtents && (isCentre ? scan.IsScoredBox(detection) : detection.Shape?.Outline is null))
                boxes.Convert(scan);
        }
    }

    private void LearnShapes(in SensorScan scan, Associations associations)
    {
        bool hasMore = shapes.IsInUse(scan) || scale.HasLevels;
        for (int track = 0; hasMore && track < associations.Tracks; track++)
        {
            if (!associations.IsHit(track) || (scan.Sensor.Estimate.HasSharperRival && bank.Records[track].Shape.Sizes > 1))
                continue;
            shapes.Learn(scan, track, associations.MeasurementOf(track), isNew: false);
            scale.Update(track, associations.PairOf(track));
        }
    }

    private void UpdateWithChosen(Associations associations, int values, double correlationFactor)
    {
        // All lanes are written before any is read: a vector load right after scalar stores would stall.
        Span<Observation> gathered = observations.Resize(bank.Bundles.Count);
        ReadOnlySpan<int> pairOfTrack = associations.PairOfTrack.Span;
        ReadOnlySpan<Pair> pairs = associations.Pairs.Span;
        gathered.Clear();
        for (int track = 0; track < pairOfTrack.Length; track++)
        {
            if (pairOfTrack[track] < 0)
                continue;
            var (bundle, lane) = TrackBank.Place(track);
            double factor = correlationFactor == 1 ? 1 : NoiseFactor(bank.Records[track], correlationFactor);
            gathered[bundle].Set(lane, pairs[pairOfTrack[track]].Innovation, factor);
        }

        for (int b = 0; b < gathered.Length; b++)
        {
            if (gathered[b].Size != Lanes.Zero)
                filter.Update(ref bank.Bundles[b], bank.ModesOf(b), ref associations.Predicted[b], gathered[b], values);
        }
    }
}
