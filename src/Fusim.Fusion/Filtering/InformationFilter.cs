using Fusim.Fusion.Motion;

namespace Fusim.Fusion.Filtering;

/// <summary>
/// The multi-sensor information filter: a sensor's share is added, with no gain and no innovation covariance. The scans of one
/// moment add theirs in turn. Its prediction, Z = (F Z⁻¹ Fᵀ + Q)⁻¹, needs the covariance, so that is what is kept between scans.
/// </summary>
internal sealed class InformationFilter(MotionModel motion) : ExtendedFilter(motion)
{
    public override void Update(ref Bundle bundle, Span<Mode> modes, ref PredictedMeasurement predicted, in Observation observation, int values)
    {
        var information = new Information(bundle.Estimate.Covariance, Size);
        information.Add(predicted.Rows, observation, values);
        information.Resolve(ref bundle.Estimate, Less(Lanes.Zero, observation.Size));
    }
}
