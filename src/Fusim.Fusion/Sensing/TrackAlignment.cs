using Fusim.Fusion.Pipeline;

namespace Fusim.Fusion.Sensing;

/// <summary>
/// Predicts a sensor's own tracks, with their variances, from when they were measured to the tick at which they are fused.
/// </summary>
internal sealed class TrackAlignment(ProcessNoise noise) : TrackerPart
{
    private readonly double density = noise.Acceleration * noise.Acceleration;

    public override void Prepare(ScanWork work)
    {
        if (work.Shift == 0)
            return;

        // The frame stays where the sensor was, so a track moves in it by its velocity over ground.
        ref readonly SensorFrame frame = ref work.Frame;
        ReadOnlySpan<double> carried = [frame.Cos * frame.Vx + frame.Sin * frame.Vy, frame.Cos * frame.Vy - frame.Sin * frame.Vx];
        double dt = work.Shift * 1e-9;
        foreach (ref Measurement measurement in work.Measurements.Span)
        {
            // x += v dt, and the diagonal of A P Aᵀ + g q gᵀ.
            for (int axis = 0; axis < 2; axis++)
            {
                measurement.Values[axis] += dt * (measurement.Values[axis + 2] + carried[axis]);
                measurement.Variances[axis] += dt * dt * (measurement.Variances[axis + 2] + density * dt / 4);
                measurement.Variances[axis + 2] += density * dt;
            }

            work.Sensor.Model.Locate(ref measurement);
        }
    }
}
