using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;
using Fusim.Fusion.Updating;

namespace Fusim.Fusion.Reporting;

/// <summary>Gives a reported track its class, size, heading and image box.</summary>
internal sealed class ShapeReporter(SensorState[] sensors, TrackBank bank, TrackShapes shapes)
{
    // Seconds for which a box is carried on when its sensor has not scanned again.
    private const double LongestCarry = 0.5;

    /// <summary>A track that is a box comes with its heading and its size. Any other has the means of its detections'.</summary>
    public Track Describe(in ShapeMemory memory, in EgoState ego, Track track, (double Length, double Width)? size)
    {
        var (sin, cos) = Angle.SinCos(memory.Yaw);
        double yaw = Wrap(memory.Yaw + (cos * track.Vx + sin * track.Vy < -Predictor.FastestReverse ? Math.PI : 0));
        var shape = new ObjectShape
        {
            Class = shapes.NameOf(memory),
            Yaw = size is not null ? track.Yaw : memory.YawLead > 0 ? yaw : null,
            Length = Known(size?.Length ?? memory.Length),
            Width = Known(size?.Width ?? memory.Width),
            Height = Known(memory.Height),
            Z = Known(memory.Z),
            Box = BoxAt(memory, ego, track) is { } box ? new(Round(box.Left), Round(box.Top), Round(box.Right), Round(box.Bottom)) : null,
        };
        track = track with { Yaw = shape.Yaw ?? track.Yaw, Shape = shape };
        if (!memory.HasGuessedRange)
            return track;

        // The guess is the same in every scan, so the filter cannot average it away and is not told of it.
        SensorFrame camera = sensors[memory.BoxCamera - 1].FrameOn(ego);
        double x = ObjectClass.HeightSigma * (track.X - camera.X), y = ObjectClass.HeightSigma * (track.Y - camera.Y);
        return track with { VarX = track.VarX + x * x, CovXY = track.CovXY + x * y, VarY = track.VarY + y * y };
    }

    private static double Round(double value) => Math.Round(value, 3);

    private static double? Known(double value) => value == 0 ? null : Round(value);

    // A track that its sensor's latest scan missed has no box: it may be occluded, or gone.
    private ImageBox? BoxAt(in ShapeMemory memory, in EgoState ego, in Track track)
    {
        bool isLatest = memory.BoxSensor != 0 && memory.BoxTime >= bank.LatestScans[memory.BoxSensor - 1];
        if (!isLatest || ego.Time.SecondsSince(memory.BoxTime) > LongestCarry)
            return null;
        int camera = memory.BoxCamera - 1;
        return camera < 0 ? memory.Box
            : shapes.PredictBox(memory, camera, sensors[camera].FrameOn(ego), track.X, track.Y, ego.Time) is { } box
                ? sensors[camera].AsGiven(box)
                : null;
    }
}
