using System.Runtime.CompilerServices;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation.Paths;
using Fusim.Simulation.Randomness;

namespace Fusim.Simulation.Sensing;

/// <summary>Rewrites a sensor's measured detections as its mistakes would.</summary>
internal sealed class MistakeInjector(ScenarioSensor sensor, SensorMistakes mistakes, long seed, Viewpoint view)
{
    private readonly RandomStream gaps = new(seed, sensor.Id, "missing");
    private readonly double[] scales = ByValue(sensor, mistakes.Scale, 1), offsets = ByValue(sensor, mistakes.Offset, 0);
    private readonly double[] missing = ByValue(sensor, mistakes.Missing, 0);
    private readonly LensProjection? lens = mistakes.Lens is { } given ? new(given) : null;
    private Detection[]? last;

    /// <summary>The sensor's stated pose in the frame that its detections are given in.</summary>
    private (Vec Position, Vec Heading) frame;

    public LensProjection? LensAt(double time) => mistakes.AreMadeAt(time) ? lens : null;

    /// <param name="detections">A scan's; they are changed in place.</param>
    /// <param name="scan">Selects the random numbers.</param>
    /// <param name="time">The scan's true time.</param>
    /// <param name="ego">In the truth's frame.</param>
    public Memory<Detection> Apply(Memory<Detection> detections, long scan, double time, in Movement ego)
    {
        if (mistakes.AreMadeAt(time))
        {
            if (mistakes.Frozen && last is not null)
                return last.ToArray();
            detections = detections[..Rewrite(detections.Span, gaps.At(scan), ego)];
        }

        if (mistakes.Frozen)
            last = detections.ToArray();
        return detections;
    }

    private static double[] ByValue(Sensor sensor, IReadOnlyDictionary<string, double>? given, double otherwise) =>
        [.. ValueNames.Of(sensor).Select(name => given?.GetValueOrDefault(name, otherwise) ?? otherwise)];

    /// <summary>Gives the number of detections that still have a value.</summary>
    private int Rewrite(Span<Detection> detections, Draws draws, in Movement ego)
    {
        var mount = new Movement(new(sensor.Mount.X, sensor.Mount.Y), default, Vec.FromDegrees(sensor.Mount.YawDeg));
        var pose = mistakes.Frame switch
        {
            DetectionFrame.Ego => mount,
            DetectionFrame.World => mount.From(ego.Position, ego.Heading),
            _ => Movement.Standing,
        };
        frame = (pose.Position, pose.Heading);

        int kept = 0;
        foreach (var detection in detections)
        {
            InlineArray4<double> values = default;
            (values[0], values[1], values[2], values[3]) = (detection[0], detection[1], detection[2], detection[3]);
            if (sensor.Type == SensorType.Radar)
                MisstateReturn(values);
            else if (sensor.Type is SensorType.Lidar or SensorType.Objects)
                MisstateObject(values, ego.YawRate, mount.Heading.Rotate(ego.Heading));

            bool hasAny = scales.Length == 0;
            for (int i = 0; i < scales.Length; i++)
            {
                values[i] = draws.Chance(missing[i]) ? double.NaN : Misscale(i, values[i]);
                hasAny |= !double.IsNaN(values[i]);
            }

            if (!hasAny)
                continue;
            detections[kept++] = new(sensor.Type == SensorType.Radar ? Math.Abs(values[0]) : values[0], values[1], values[2], values[3])
            {
                SensorTrack = detection.SensorTrack,
                Confidence = detection.Confidence,
                Shape = detection.Shape is { } shape ? Misstate(shape, keepsBox: !double.IsNaN(values[0] + values[1])) : null,
            };
        }

        return kept;
    }

    private void MisstateReturn(Span<double> values)
    {
        var direction = Vec.FromAngle(values[1]);
        if (mistakes.Velocity == VelocityMeaning.Ground)
            values[2] -= view.Relative(default).Dot(direction);
        if (mistakes.FoldAt is { } fastest)
            values[2] = Math.IEEERemainder(values[2], 2 * fastest);
        if (mistakes.SwapAxes || mistakes.Frame != DetectionFrame.Sensor)
        {
            var position = Move(direction * values[0]);
            (values[0], values[1]) = (position.Length, position.Angle);
        }
    }

    private void MisstateObject(Span<double> values, double yawRate, Vec heading)
    {
        Vec position = new(values[0], values[1]), velocity = new(values[2], values[3]);
        velocity -= mistakes.Velocity switch
        {
            VelocityMeaning.Ground or VelocityMeaning.World => view.Relative(default),
            VelocityMeaning.Turning => position.Left * yawRate,
            _ => default,
        };
        velocity = mistakes.Velocity == VelocityMeaning.World ? Swap(velocity.Rotate(heading)) : Turn(velocity);
        ((values[0], values[1]), (values[2], values[3])) = (Move(position), velocity);
    }

    /// <summary>A heading, outer points and an image box go wrong with the position that they belong to.</summary>
    private ObjectShape Misstate(ObjectShape shape, bool keepsBox)
    {
        Vec Place(double x, double y)
        {
            var moved = Move(new(x, y));
            return new(Misscale(0, moved.X), Misscale(1, moved.Y));
        }

        if (shape.Yaw is { } yaw && Turn(Vec.FromAngle(yaw)) is var heading)
        {
            var signs = sensor.Type switch
            {
                SensorType.Lidar or SensorType.Objects => new Vec(Math.Sign(scales[0]), Math.Sign(scales[1])),
                SensorType.Radar => new Vec(1, Math.Sign(scales[1])),
                _ => new Vec(1, 1),
            };
            shape = shape with { Yaw = Math.Atan2(signs.Y * heading.Y, signs.X * heading.X) };
        }

        if (shape.Outline is { } outer && (Place(outer.LeftX, outer.LeftY), Place(outer.RightX, outer.RightY)) is var (left, right))
            shape = shape with { Outline = new(left.X, left.Y, right.X, right.Y) };
        if (shape.Box is { } box && (Place(box.Left, box.Top), Place(box.Right, box.Bottom)) is var (a, b))
            shape = shape with { Box = new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Max(a.X, b.X), Math.Max(a.Y, b.Y)) };
        return keepsBox ? shape : shape with { Box = null };
    }

    private double Misscale(int index, double value) => (scales[index] * value) + offsets[index];

    private Vec Move(Vec point) => Swap(frame.Position + point.Rotate(frame.Heading));

    private Vec Turn(Vec direction) => Swap(direction.Rotate(frame.Heading));

    private Vec Swap(Vec vector) => mistakes.SwapAxes ? new(vector.Y, vector.X) : vector;
}
