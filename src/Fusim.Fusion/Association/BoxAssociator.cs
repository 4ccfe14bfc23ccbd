using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Association;

/// <summary>
/// Associates measurements with tracks that are boxes. A sensor that gives one detection for each object is matched one to one. Each of
/// a sensor's many returns or fitted boxes goes to the track that explains it best, so a track may get several.
/// </summary>
internal sealed class BoxAssociator(TrackBank bank, Visibility visibility, TrackShapes shapes, Assigner assigner)
{
    // The most NIS of a pair: where a track has one detection, and where it has many.
    private const double Gate = 30, ReturnGate = 18;

    // Metres and m/s within which unassociated returns are taken for one new object.
    private const double LinkMetres = 3, LinkSpeed = 1;

    // The weight of a track's log-odds of being a radar artefact, against its claim on another sensor's detection.
    private const double ArtefactWeight = 0.7;

    // Metres beyond a standing box within which a standing return may be part of it.
    private const double StandingReach = 1.5;

    // The metres of the longest usual vehicle, and the most NIS of a detection that needs a box to be longer.
    private const double Longest = 19, LongerGate = 9;

    // Below these odds against clutter a pair is dropped, unless its likelihood alone is above one.
    private const double LeastOdds = 0.05;

    // How much less likely a detection is from a track whose class it does not name.
    private const double WrongClass = 0.05;

    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new(), bestOf = new();

    /// <summary>Whether one object may give several of a scan's measurements.</summary>
    public static bool IsOneOfMany(in SensorScan scan, in Measurement measurement) =>
        scan.PointOf(measurement) is ReferencePoint.Outline or ReferencePoint.VisibleBox && !scan.IsImageBox(measurement);

    public void Associate(in SensorScan scan, Associations result)
    {
        FindPairs(scan, result);
        Span<Pair> pairs = result.Pairs.Span;
        Span<int> pairOfTrack = result.PairOfTrack.Resize(bank.Count);
        Span<int> trackOf = result.TrackOfMeasurement.Resize(result.Measurements.Count);
        pairOfTrack.Fill(-1);
        trackOf.Fill(Associations.Unassociated);
        bestOf.Resize(trackOf.Length).Fill(-1);
        assigner.Choose(pairs, pairOfTrack, trackOf.Length);
        foreach (int p in pairOfTrack)
        {
            if (p >= 0)
                bestOf[pairs[p].Measurement] = p;
        }

        for (int p = 0; p < pairs.Length; p++)
        {
            ref int best = ref bestOf[pairs[p].Measurement];
            if (pairs[p].Cost == 0 && (best < 0 || pairs[p].Odds > pairs[best].Odds))
                best = p;
        }

        foreach (int p in bestOf.Span)
        {
            if (p < 0)
                continue;
            ref int best = ref pairOfTrack[trackOf[pairs[p].Measurement] = pairs[p].Track];
            best = best < 0 || pairs[p].Likelihood > pairs[best].Likelihood ? p : best;
            SetResiduals(scan.Sensor.Model, result.Measurements[pairs[p].Measurement], ref pairs[p]);
        }

        for (int m = 0; m < trackOf.Length; m++)
        {
            if (trackOf[m] == Associations.Unassociated)
                ConsiderLonger(scan, result, m);
            if (trackOf[m] == Associations.Unassociated && IsDuplicate(scan, result, m))
                trackOf[m] = Associations.Duplicate;
        }
    }

    // For those who ask for the matches: the displacement in the sensor's own values.
    private static void SetResiduals(MeasurementModel model, in Measurement measurement, ref Pair pair)
    {
        (pair.Innovation.Residuals, PerValue<Lanes> values) = (default, default);
        if (!measurement.IsLocated || model is CustomModel)
            return;
        model.Measure(new State { X = All(measurement.X - pair.Displacement.X), Y = All(measurement.Y - pair.Displacement.Y) }, ref values);
        for (int k = 0; k < 2; k++)
            pair.Innovation.Residuals[k] = model.Residual(k, measurement.Values[k], values[k][0]);
    }

    private void FindPairs(in SensorScan scan, Associations result)
    {
        index.Clear(bank.Count);
        for (int track = 0; track < bank.Count; track++)
        {
            ref readonly BoxEstimate box = ref bank.Extents[track].Box;
            double doubt = Math.Sqrt(box.PositionCovariance.Trace + box.LengthVariance / 4);
            index.Set(track, box.Mean.X - scan.Frame.X, box.Mean.Y - scan.Frame.Y, visibility.FootprintOf(track).Radius + 3 * doubt + 0.5);
        }

        index.Build();
        result.Pairs.Clear();
        for (int m = 0; m < result.Measurements.Count; m++)
        {
            ref readonly Measurement measurement = ref result.Measurements[m];
            bool isPlaced = measurement.IsLocated && !scan.IsImageBox(measurement);
            (double x, double y) = isPlaced ? (measurement.X - scan.Frame.X, measurement.Y - scan.Frame.Y) : (0, 0);
            index.Query(x, y, isPlaced ? 4 * measurement.PlaceSigma : double.PositiveInfinity, near);
            foreach (int track in near.Span)
            {
                if (isPlaced ? !IsFarOff(scan, track, measurement)
                    : visibility.InView(track) > 0 && LoneValues.MayUpdate(scan, measurement, bank.Records[track]))
                    Consider(scan, result, track, m, isLonger: false);
            }
        }
    }

    // A sensor that misses a moving track, and finds something in line with it that moves alike, has most likely found its other end.
    private void ConsiderLonger(in SensorScan scan, Associations result, int m)
    {
        ref readonly Measurement measurement = ref result.Measurements[m];
        if (!measurement.IsLocated || measurement.Size < 3 || IsOneOfMany(scan, measurement))
            return;
        index.Query(measurement.X - scan.Frame.X, measurement.Y - scan.Frame.Y, Longest / 2, near);
        foreach (int track in near.Span)
        {
            ref readonly Footprint box = ref visibility.FootprintOf(track);
            if (result.IsHit(track) || !bank.Records[track].Confirmed || bank.Extents[track].Box.Speed < 3
                || Math.Abs(box.ToLocal(measurement.X, measurement.Y).U) + box.HalfLength > Longest
                || !Consider(scan, result, track, m, isLonger: true))
            {
                continue;
            }

            (result.PairOfTrack[track], result.TrackOfMeasurement[m]) = (result.Pairs.Count - 1, track);
            return;
        }
    }

    // A cheap test of the first velocity, which rules out most of a moving box's neighbours.
    private bool IsFarOff(in SensorScan scan, int track, in Measurement measurement)
    {
        if (measurement.Size < 3 || scan.Sensor.Model.Velocity(measurement, 2) is not var (x, y, speed, _))
            return false;

        // Where much stands still, a standing return well outside a box is another thing, however long that box might be.
        ref readonly BoxEstimate box = ref bank.Extents[track].Box;
        if (scan.Sensor.Estimate.SeesScenery && Math.Abs(speed) < 0.5 && box.Speed < 1
            && !visibility.FootprintOf(track).Contains(measurement.X, measurement.Y, StandingReach + 2 * measurement.PlaceSigma))
        {
            return true;
        }

        double residual = Math.Abs(speed - x * box.Mean.Vx - y * box.Mean.Vy) - Math.Abs(box.Mean.YawRate) * box.Mean.Length - 3;
        return residual > 0 && residual * residual > Gate * (box.VelocityCovariance.Variance(x, y) + measurement.Variances[2]);
    }

    private bool Consider(in SensorScan scan, Associations result, int track, int m, bool isLonger)
    {
        ref readonly Measurement measurement = ref result.Measurements[m];
        ref readonly TrackRecord record = ref bank.Records[track];
        ObjectShape? shape = scan.DetectionOf(measurement).Shape;
        double claim = DetectorClaims.Weight(scan, record, shapes, scan.DetectionOf(measurement));
        if (claim == 0)
            return false;
        BoxEstimate box = bank.Extents[track].Box;
        if (isLonger)
            box.Lengthen(measurement.X, measurement.Y);
        box.Begin();
        (Displacement displacement, double ratio) = (default, 1);
        if (scan.IsImageBox(measurement))
        {
            double height = (ObjectClass.Find(shape!.Class) ?? bank.Extents[track].Class).Height;
            displacement = SilhouetteModel.Apply(ref box, scan, shape.Box!.Value, height, visibility.ClearCorners(track), isUpdate: false);
        }
        else
        {
            ReferencePoint? point = scan.PointOf(measurement);
            ratio = 1 / scan.Sensor.ClutterDensity;
            double least = Math.Min(LeastOdds / record.Existence, 1) / (ratio * claim * measurement.Evidence);
            displacement = BoxModel.Apply(ref box, scan, measurement, point, visibility.ClearCorners(track, point), least);
        }

        bool isOneOfMany = IsOneOfMany(scan, measurement);
        if (!(box.Nis < (isLonger ? LongerGate : isOneOfMany ? ReturnGate : Gate)))
            return false;
        if (shape?.Class is { } name && shapes.NameOf(record.Shape) is { } known && name != known)
            ratio *= WrongClass;
        if (!scan.Sensor.Model.HasEchoes && record.ArtefactScore > 0)
            ratio /= 1 + Math.Exp(ArtefactWeight * record.ArtefactScore);
        double likelihood = box.Likelihood * ratio * claim * measurement.Evidence;
        double detected = record.Existence * Math.Clamp(scan.Sensor.Estimate.DetectionProbability, 0.1, 0.99);
        double odds = detected * likelihood / (isOneOfMany ? 1 : 1 - detected * visibility.InView(track));
        if (!(odds > LeastOdds || likelihood > 1))
            return false;

        // The assigner passes over a pair of no cost.
        ref Pair pair = ref result.Pairs.Add();
        pair = new Pair
        {
            Track = track,
            Measurement = m,
            Nis = box.Nis,
            Likelihood = likelihood,
            Odds = odds,
            Displacement = displacement
        };
        (pair.Innovation.Size, pair.Cost) = (Math.Clamp(box.Values, 1, measurement.Size), isOneOfMany ? 0 : -Math.Log(1 + odds) - 1e-12);
        pair.IsWidened = isLonger;
        return true;
    }

    // One of many starts no track inside a confirmed box, nor beside a nearer return that starts one. A camera's box has no sure range.
    private bool IsDuplicate(in SensorScan scan, Associations result, int m)
    {
        ref readonly Measurement measurement = ref result.Measurements[m];
        if (!measurement.IsLocated)
            return false;
        if (scan.IsImageBox(measurement))
            return visibility.IsInOthersView(scan, measurement.X, measurement.Y);
        bool isStanding = scan.Sensor.Estimate.SeesScenery && scan.Sensor.Model.IsStanding(measurement);
        if ((scan.Sensor.Estimate.HasSharperRival || isStanding) && visibility.IsInDetectorsView(scan, measurement.X, measurement.Y))
            return true;
        bool isOneOfMany = IsOneOfMany(scan, measurement);
        index.Query(measurement.X - scan.Frame.X, measurement.Y - scan.Frame.Y, 0, near);
        foreach (int track in near.Span)
        {
            if ((isOneOfMany || scan.Sensor.Model.HasEchoes) && result.IsHit(track)
                && bank.Records[track] is { Confirmed: true, ArtefactScore: <= 0 }
                && visibility.FootprintOf(track).Contains(measurement.X, measurement.Y,
                0.2 + (scan.Sensor.Model.HasEchoes ? measurement.PlaceSigma : 0)))
            {
                return true;
            }
        }

        for (int other = 0; scan.PointOf(measurement) == ReferencePoint.Outline && other < result.Measurements.Count; other++)
        {
            ref readonly Measurement rival = ref result.Measurements[other];
            (double dx, double dy) = (rival.X - measurement.X, rival.Y - measurement.Y);
            if (result.TrackOfMeasurement[other] < 0 && dx * dx + dy * dy < LinkMetres * LinkMetres
                && (rival.Values[0], rival.Values[1]).CompareTo((measurement.Values[0], measurement.Values[1])) < 0
                && !(Math.Abs(rival.Values[2] - measurement.Values[2]) > LinkSpeed))
            {
                return true;
            }
        }

        return false;
    }
}
