using Fusim.Fusion.Association;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Uses a drivable area's centre line: starts tracks along it, and measures their heading by it.</summary>
internal sealed class RoadHeading(TrackerOptions options, CentreLine line, TrackBank bank, Filter filter)
{
    // Radians by which a new object's heading may differ from the centre line's, where the area does not say.
    private const double UsualHeadingSigma = 0.3;

    private readonly double? headingSigma = options.DrivableArea!.HeadingSigma;

    /// <summary>Turns a birth along the line, and returns the line's heading; null far from it.</summary>
    public double? Align(ref Birth birth, double egoSpeed)
    {
        if (line.Near(birth.X, birth.Y) is not var (cos, sin, _))
            return null;
        double speed = options.Birth.EgoSpeedShare * Math.Abs(egoSpeed);
        double doubt = Math.Max(options.Birth.SpeedSigma, Math.Abs(Math.Abs(egoSpeed) - speed));
        (birth.Vx, birth.Vy, birth.AxisX, birth.AxisY, birth.AlongSigma) = (speed * cos, speed * sin, cos, sin, doubt);
        birth.AcrossSigma = birth.KeepingSigma = (headingSigma ?? UsualHeadingSigma) * Math.Max(Math.Abs(speed), doubt);
        return Math.Atan2(sin, cos);
    }

    public void Measure(Associations associations)
    {
        for (int bundle = 0; headingSigma is { } sigma && bundle < bank.Bundles.Count; bundle++)
            Measure(associations, bundle, sigma);
    }

    // Measured as "no speed across the line", with the sigma times the speed, which needs no heading of a standing object.
    private void Measure(Associations associations, int index, double sigma)
    {
        (PredictedMeasurement predicted, Observation observation) = (default, default);
        for (int lane = 0, track = index * Lanes.Count; lane < Lanes.Count && track < bank.Count; lane++, track++)
        {
            Kinematics mean = bank.MeanOf(track);
            if (!associations.IsHit(track) || line.Near(mean.X, mean.Y) is not var (cos, sin, _))
                continue;
            (At(predicted.Rows[0].Vx, lane), At(predicted.Rows[0].Vy, lane), At(observation.Size, lane)) = (-sin, cos, 1);
            At(observation.Residuals[0], lane) = sin * mean.Vx - cos * mean.Vy;
            At(observation.Variances[0], lane) = sigma * sigma * Math.Max(mean.Vx * mean.Vx + mean.Vy * mean.Vy, 1);
        }

        if (observation.Size == Lanes.Zero)
            return;
        ref Bundle bundle = ref bank.Bundles[index];
        KalmanUpdate.Project(bundle.Estimate.Covariance, predicted.Rows, 1, ref predicted);
        filter.Update(ref bundle, bank.ModesOf(index), ref predicted, observation, 1);
    }
}
