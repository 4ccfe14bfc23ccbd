using System.Runtime.CompilerServices;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Lifecycle;

/// <summary>
/// Starts a track from each measurement that no track took. It begins as a vague guess at the measured place and is then
/// updated as any track is, so each sensor type shapes the first covariance, and a range rate the first velocity.
/// </summary>
internal sealed class Births
{
    // The guess is this many times wider than the measurement, so it adds 1% to its weight.
    private const double Vagueness = 10;

    private readonly Filter filter;
    private readonly TrackLifecycle lifecycle;
    private readonly TrackerPart[] parts;
    private readonly BirthOptions options;
    private readonly Buffer<int> unclaimed = new();
    private readonly Comparison<int> byValues;
    private long serial;

    public Births(Filter filter, TrackLifecycle lifecycle, TrackerPart[] parts, BirthOptions options, Buffer<Measurement> measurements)
    {
        (this.filter, this.lifecycle, this.parts, this.options) = (filter, lifecycle, parts, options with { });
        byValues = (a, b) => (measurements[a].Values[0], measurements[a].Values[1], measurements[a].Values[2])
            .CompareTo((measurements[b].Values[0], measurements[b].Values[1], measurements[b].Values[2]));
    }

    public void Start(ScanWork work)
    {
        unclaimed.Clear();
        for (int m = 0; m < work.Measurements.Count; m++)
        {
            if (work.TrackOfMeasurement[m] == ScanWork.Unclaimed && work.Measurements[m].IsLocated)
                unclaimed.Add() = m;
        }

        if (unclaimed.Count == 0)
            return;

        // Sorted, so that ids do not depend on the order of a scan's rows.
        unclaimed.Span.Sort(byValues);
        foreach (int m in unclaimed.Span)
            work.TrackOfMeasurement[m] = Add(work, work.Measurements[m]);
        work.Bank.Pad();
        for (int bundle = TrackBank.Place(work.OldTracks).Bundle; bundle < work.Bank.Bundles.Count; bundle++)
            ApplyFirstMeasurements(work, bundle);
    }

    private int Add(ScanWork work, in Measurement measurement)
    {
        Birth birth = Guess(work.Ego, measurement);
        foreach (TrackerPart part in parts)
            part.Starting(work, measurement, ref birth);
        int track = work.Bank.Add();
        var (index, lane) = TrackBank.Place(track);
        ref Bundle bundle = ref work.Bank.Bundles[index];
        filter.Start(ref bundle, work.Bank.ModesOf(index), lane, birth);
        (At(bundle.Agility, lane), At(bundle.Elevation, lane)) = (birth.Agility, birth.Elevation);
        At(bundle.HeadingX, lane) = At(bundle.HeadingY, lane) = 0;
        (work.Bank.Records[track].Serial, work.Bank.Records[track].FirstYaw) = (++serial, Wrap(work.Ego.Yaw));
        lifecycle.Start(work, ref work.Bank.Records[track], measurement);
        return track;
    }

    // The faster the ego drives, the likelier it is on a road whose traffic runs along it, either way, at about its speed.
    private Birth Guess(in EgoState ego, in Measurement measurement)
    {
        double speed = Math.Abs(ego.Speed), onRoad = speed * speed / (speed * speed + 64);
        var (sin, cos) = Math.SinCos(ego.Yaw);
        double ahead = (measurement.X - ego.X) * cos + (measurement.Y - ego.Y) * sin;
        double bend = Math.Clamp(onRoad * ahead * ego.YawRate / Math.Max(speed, 1), -0.5, 0.5);
        (sin, cos) = Math.SinCos(ego.Yaw + bend);
        double mean = options.EgoSpeedShare * ego.Speed, spread = Vagueness * measurement.Spread;
        return new Birth
        {
            X = measurement.X,
            Y = measurement.Y,
            PositionVariance = spread * spread,
            Vx = mean * cos,
            Vy = mean * sin,
            AxisX = cos,
            AxisY = sin,
            AlongSigma = Math.Max(options.SpeedSigma, 0.8 * speed),
            AcrossSigma = options.SpeedSigma,
            KeepingSigma = options.SpeedSigma * (1 - onRoad) * (1 - onRoad) + onRoad * options.RoadSigma,
            Agility = 1,
        };
    }

    private void ApplyFirstMeasurements(ScanWork work, int index)
    {
        ref Bundle bundle = ref work.Bank.Bundles[index];
        MeasurementModel model = work.Sensor.Model;
        Unsafe.SkipInit(out Expectation expectation);
        Filter.ExpectLinearised(bundle, model, ref expectation);
        (Observation observation, PerValue<double> residuals) = (default, default);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            int born = index * Lanes.Count + lane - work.OldTracks;
            if (born < 0 || born >= unclaimed.Count)
                continue;
            ref readonly Measurement measurement = ref work.Measurements[unclaimed[born]];
            for (int k = 0; k < measurement.Size; k++)
                residuals[k] = model.Residual(k, measurement.Values[k], At(expectation.Values[k], lane));
            observation.Set(lane, residuals, measurement.Variances, measurement.Size);
        }

        filter.Update(ref bundle, work.Bank.ModesOf(index), ref expectation, observation, model.Size);
    }
}
