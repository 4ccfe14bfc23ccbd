using Fusim.Fusion.Filtering;
using Fusim.Fusion.Numerics;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;
using static Fusim.Fusion.Numerics.LaneMath;

namespace Fusim.Fusion.Mapping;

/// <summary>
/// Uses a drivable area: removes the measurements off it, starts tracks along its centre line, and measures their heading by it.
/// </summary>
internal sealed class RoadKeeper(DrivableArea area, BirthOptions births, Filter filter) : TrackerPart
{
    // Radians by which a new object's heading may differ from the centre line's, where the area does not say.
    private const double UsualHeadingSigma = 0.3;

    private readonly CentreLine line = new(area);
    private readonly double? headingSigma = area.HeadingSigma;
    private readonly double egoSpeedShare = births.EgoSpeedShare, speedSigma = births.SpeedSigma;

    public override void Prepare(ScanWork work)
    {
        int count = 0;
        foreach (Measurement measurement in work.Measurements.Span)
        {
            if (!measurement.IsLocated || line.Near(measurement.X, measurement.Y) is { Inside: true })
                work.Measurements[count++] = measurement;
        }

        work.Measurements.Resize(count);
    }

    public override void Starting(ScanWork work, in Measurement measurement, ref Birth birth)
    {
        if (line.Near(measurement.X, measurement.Y) is not var (cos, sin, _))
            return;
        double speed = egoSpeedShare * Math.Abs(work.Ego.Speed), doubt = Math.Max(speedSigma, Math.Abs(Math.Abs(work.Ego.Speed) - speed));
        (birth.Vx, birth.Vy, birth.AxisX, birth.AxisY, birth.AlongSigma) = (speed * cos, speed * sin, cos, sin, doubt);
        birth.AcrossSigma = birth.KeepingSigma = (headingSigma ?? UsualHeadingSigma) * Math.Max(Math.Abs(speed), doubt);
    }

    public override void Updated(ScanWork work)
    {
        TrackBank bank = work.Bank;
        for (int track = work.OldTracks; track < bank.Count; track++)
        {
            if (line.Near(bank.MeanOf(track).X, bank.MeanOf(track).Y) is var (cos, sin, _))
                bank.Records[track].FirstYaw = Math.Atan2(sin, cos);
        }

        for (int bundle = 0; headingSigma is { } sigma && bundle * Lanes.Count < work.OldTracks; bundle++)
            MeasureHeading(work, bundle, sigma);
    }

    // Measured as "no speed across the line", with the sigma times the speed, which needs no heading of a standing object.
    private void MeasureHeading(ScanWork work, int index, double sigma)
    {
        (Expectation expectation, Observation observation) = (default, default);
        for (int lane = 0, track = index * Lanes.Count; lane < Lanes.Count && track < work.OldTracks; lane++, track++)
        {
            Kinematics mean = work.Bank.MeanOf(track);
            if (work.PairOfTrack[track] < 0 || line.Near(mean.X, mean.Y) is not var (cos, sin, _))
                continue;
            (At(expectation.Rows[0].Vx, lane), At(expectation.Rows[0].Vy, lane), At(observation.Size, lane)) = (-sin, cos, 1);
            At(observation.Residuals[0], lane) = sin * mean.Vx - cos * mean.Vy;
            At(observation.Variances[0], lane) = sigma * sigma * Math.Max(mean.Vx * mean.Vx + mean.Vy * mean.Vy, 1);
        }

        if (observation.Size == Lanes.Zero)
            return;
        ref Bundle bundle = ref work.Bank.Bundles[index];
        KalmanUpdate.Project(bundle.Estimate.Covariance, expectation.Rows, 1, ref expectation);
        filter.Update(ref bundle, work.Bank.ModesOf(index), ref expectation, observation, 1);
    }
}
