using System.Runtime.CompilerServices;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>
/// Gives new tracks their first state. Each begins as a vague guess at the measured place and is then updated as any track is,
/// so each sensor type shapes the first covariance, and a range rate the first velocity.
/// </summary>
internal sealed class Initiator(
    TrackerOptions options, TrackBank bank, Filter filter, ShapeUpdate shapes, ProcessNoiseScale scale, RoadHeading? road, BoxUpdate boxes)
{
    // The guess is this many times wider than the measurement, so it adds 1% to its weight.
    private const double Vagueness = 10;

    /// <summary>Appends a track to the bank for each of the chosen measurements.</summary>
    public void Start(in SensorScan scan, ReadOnlySpan<Measurement> measurements, ReadOnlySpan<int> chosen)
    {
        (int first, int bundles) = (bank.Count, bank.Bundles.Count);
        foreach (int m in chosen)
            Add(scan, measurements[m]);
        if (bank.Bundles.Count > bundles)
            bank.Pad();
        if (bank.HasExtents)
            return;
        MeasurementModel model = scan.Sensor.Model;
        Unsafe.SkipInit(out PredictedMeasurement predicted);
        for (int b = TrackBank.Place(first).Bundle; b < bank.Bundles.Count; b++)
        {
            Filter.PredictMeasurementLinearised(bank.Bundles[b], model, ref predicted);
            (Observation observation, Innovation innovation) = (default, default);
            for (int lane = 0, born = b * Lanes.Count - first; lane < Lanes.Count && born < chosen.Length; lane++, born++)
            {
                if (born < 0)
                    continue;
                innovation.Set(measurements[chosen[born]], model, predicted, lane);
                observation.Set(lane, innovation);
            }

            filter.Update(ref bank.Bundles[b], bank.ModesOf(b), ref predicted, observation, model.Size);
        }

        for (int born = 0; born < chosen.Length; born++)
        {
            shapes.Learn(scan, first + born, measurements[chosen[born]], isNew: true);
            scale.Set(first + born);
        }
    }

    private void Add(in SensorScan scan, in Measurement measurement)
    {
        Birth birth = Guess(scan.Ego, measurement);
        double yaw = road?.Align(ref birth, scan.Ego.Speed) ?? Wrap(scan.Ego.Yaw);
        if (options.ClassMotion && ObjectClass.Of(scan.DetectionOf(measurement).Shape?.Class).Speed is { } speed)
        {
            // A class may be wrong, so the doubt of an object without one is kept for the filter's rarest mode.
            birth.MislabelledSigma = birth.AlongSigma;
            (birth.Vx, birth.Vy, birth.AlongSigma, birth.AcrossSigma, birth.KeepingSigma) = (0, 0, speed, speed, speed);
        }

        int track = bank.Add();
        var (index, lane) = TrackBank.Place(track);
        ref Bundle bundle = ref bank.Bundles[index];
        filter.Start(ref bundle, bank.ModesOf(index), lane, birth);
        At(bundle.HeadingX, lane) = At(bundle.HeadingY, lane) = 0;
        (At(bundle.NoiseScale, lane), bank.Records[track].FirstYaw) = (1, yaw);
        if (!bank.HasExtents)
            return;
        shapes.Learn(scan, track, measurement, isNew: true);
        boxes.Start(scan, track, measurement, birth);
    }

    // The faster the ego drives, the likelier it is on a road whose traffic runs along it, either way, at about its speed.
    private Birth Guess(in EgoState ego, in Measurement measurement)
    {
        double speed = Math.Abs(ego.Speed), onRoad = speed * speed / (speed * speed + 64);
        var (sin, cos) = Angle.SinCos(ego.Yaw);
        double ahead = (measurement.X - ego.X) * cos + (measurement.Y - ego.Y) * sin;
        double bend = Math.Clamp(onRoad * ahead * ego.YawRate / Math.Max(speed, 1), -0.5, 0.5);
        (sin, cos) = Angle.SinCos(ego.Yaw + bend);
        double mean = options.Birth.EgoSpeedShare * ego.Speed, spread = Vagueness * measurement.PlaceSigma;
        return new Birth
        {
            X = measurement.X,
            Y = measurement.Y,
            PositionVariance = spread * spread,
            Vx = mean * cos,
            Vy = mean * sin,
            AxisX = cos,
            AxisY = sin,
            AlongSigma = Math.Max(options.Birth.SpeedSigma, 0.8 * speed),
            AcrossSigma = options.Birth.SpeedSigma,
            KeepingSigma = options.Birth.SpeedSigma * (1 - onRoad) * (1 - onRoad) + onRoad * options.Birth.RoadSigma,
        };
    }
}
