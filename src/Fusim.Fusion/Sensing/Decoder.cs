using System.Runtime.Intrinsics;

namespace Fusim.Fusion.Sensing;

/// <summary>Undoes a convention for the detections of one scan. A camera's pixels become those of a level pinhole.</summary>
internal readonly struct Decoder
{
    private readonly Convention convention;
    private readonly CameraIntrinsics? image;
    private readonly bool isRadar, keepsPlaces;

    // The sensor in the world, and in the frame that its detections are given in.
    private readonly SensorFrame sensor, given;
    private readonly double yawRate;
    private readonly (double Sin, double Cos) roll, pitch;

    public Decoder(Sensor stated, in Convention convention, in EgoState ego)
    {
        (this.convention, isRadar, yawRate) = (convention, stated.Type == SensorType.Radar, ego.YawRate);
        image = stated.Type == SensorType.Camera ? stated.Intrinsics : null;
        keepsPlaces = convention.WithVelocitiesOf(Convention.Plain).KeepsValues;
        (Mount mount, double yaw) = (stated.Mount, double.DegreesToRadians(stated.Mount.YawDeg) + convention.Yaw);
        sensor = SensorFrame.On(ego, mount.X, mount.Y, yaw);
        given = convention.Frame == DetectionFrame.Ego ? SensorFrame.On(default, mount.X, mount.Y, yaw)
            : convention.Frame == DetectionFrame.World ? sensor
            : new(0, 0, 0, 1, 0, 0, 0);
        (roll, pitch) = (Angle.SinCos(convention.Roll), Angle.SinCos(convention.Pitch));
    }

    private bool MovesAxes => convention.SwapAxes || convention.Frame != DetectionFrame.Sensor;

    /// <summary>The first two values; NaN for a pixel that no ray reaches.</summary>
    public (double First, double Second) Position(double first, double second)
    {
        (first, second) = ((first - convention.Offset[0]) / convention.Scale[0], (second - convention.Offset[1]) / convention.Scale[1]);
        if (image is not null)
            return double.IsNaN(second) ? (Rectify(first, image.Cy).U, second) : Rectify(first, second);
        if (!MovesAxes || double.IsNaN(second))
            return (first, second);
        if (isRadar && Angle.SinCos(second) is var (sin, cos))
            (first, second) = (first * cos, first * sin);
        var (x, y) = convention.SwapAxes ? given.ToLocal(second, first) : given.ToLocal(first, second);
        return isRadar ? (Math.Sqrt(x * x + y * y), Math.Atan2(y, x)) : (x, y);
    }

    /// <summary>All four values, trusted or not. A folded range rate stays folded.</summary>
    public Vector256<double> Values(Vector256<double> raw)
    {
        var (first, second) = Position(raw[0], raw[1]);
        Vector256<double> plain = (raw - convention.Offset) / convention.Scale;
        var (ownX, ownY) = convention.Velocity is VelocityMeaning.Ground or VelocityMeaning.World
            ? sensor.TurnToLocal(sensor.Vx, sensor.Vy)
            : default;
        if (isRadar)
        {
            var (sin, cos) = convention.Velocity == VelocityMeaning.Ground ? Angle.SinCos(second) : default;
            return Vector256.Create(first, second, plain[2] - ownX * cos - ownY * sin, double.NaN);
        }
        var (vx, vy) = convention.SwapAxes ? (plain[3], plain[2]) : (plain[2], plain[3]);
        if (convention.Velocity == VelocityMeaning.World || MovesAxes)
            (vx, vy) = (convention.Velocity == VelocityMeaning.World ? sensor : given).TurnToLocal(vx, vy);
        double turning = convention.Velocity == VelocityMeaning.Turning ? yawRate : 0;
        return Vector256.Create(first, second, vx - ownX - turning * second, vy - ownY + turning * first);
    }

    /// <summary>A whole detection, without the values that are not trusted. Its first is NaN if it is of no use.</summary>
    public Detection Decode(in Detection raw)
    {
        Vector256<double> values = Values(Vector256.Create(raw[0], raw[1], raw[2], raw[3]));
        for (int k = convention.Trusted; k < 4; k++)
            values = values.WithElement(k, double.NaN);
        return new Detection(values[0], values[1], values[2], values[3])
        {
            SensorTrack = raw.SensorTrack,
            Confidence = raw.Confidence,
            Shape = keepsPlaces || raw.Shape is null ? raw.Shape : Decode(raw.Shape),
            Covariance = keepsPlaces || raw.Covariance is null ? raw.Covariance : Decode(raw.Covariance),
        };
    }

    /// <summary>The least box round what a raw one becomes, by the middles of its sides.</summary>
    public ImageBox Decode(ImageBox box) => Around(box, isDecoding: true);

    /// <summary>What a camera's whole image becomes. Where a side is beyond the lens's reach, it is as far as that goes.</summary>
    public ImageBox Image()
    {
        var (whole, plain) = (new ImageBox(0, 0, image!.Width, image.Height), Convention.Plain);
        if (convention with { Scale = plain.Scale, Offset = plain.Offset, Trusted = plain.Trusted } is { KeepsValues: true })
            return whole;
        var around = new ImageBox(image.Cx, image.Cy, image.Cx, image.Cy);
        ReadOnlySpan<(double U, double V)> sides = [(0, image.Cy), (image.Cx, 0), (image.Width, image.Cy), (image.Cx, image.Height)];
        foreach (var side in sides)
        {
            (double u, double v) = (double.NaN, 0);
            for (double share = 1; double.IsNaN(u) && share > 0; share -= 0.02)
                (u, v) = Rectify(double.Lerp(image.Cx, side.U, share), double.Lerp(image.Cy, side.V, share));
            around = double.IsNaN(u) ? around : around.Including(u, v);
        }
        return around;
    }

    /// <summary>A level pinhole's box as the camera itself would give it.</summary>
    public ImageBox Encode(ImageBox box) => Around(box, isDecoding: false);

    private ObjectShape Decode(ObjectShape shape)
    {
        if (image is not null)
            return shape.Box is { } box ? shape with { Box = convention.Trusted < 2 ? null : Decode(box) } : shape;
        double? yaw = null;
        if (shape.Yaw is { } stated && Angle.SinCos(stated) is var (sin, cos))
            yaw = Turn(Math.Sign(convention.Scale[0]) * cos, Math.Sign(convention.Scale[1]) * sin) is var (x, y) ? Math.Atan2(y, x) : 0;
        OuterPoints? outline = null;
        if (shape.Outline is { } outer && (Position(outer.LeftX, outer.LeftY), Position(outer.RightX, outer.RightY)) is var (left, right))
            outline = new(left.First, left.Second, right.First, right.Second);
        return shape with { Yaw = yaw, Outline = outline };
    }

    // A C Aᵀ, where the columns of A are what the two axes become.
    private PositionCovariance Decode(PositionCovariance c)
    {
        var ((ax, ay), (bx, by)) = (Turn(1 / convention.Scale[0], 0), Turn(0, 1 / convention.Scale[1]));
        double xx = ax * ax * c.VarX + 2 * ax * bx * c.CovXY + bx * bx * c.VarY;
        double yy = ay * ay * c.VarX + 2 * ay * by * c.CovXY + by * by * c.VarY;
        double xy = ax * ay * c.VarX + (ax * by + ay * bx) * c.CovXY + bx * by * c.VarY;
        return PositionCovariance.IsValid(xx, xy, yy) ? new(xx, xy, yy) : c;
    }

    private (double X, double Y) Turn(double x, double y) => convention.SwapAxes ? given.TurnToLocal(y, x) : given.TurnToLocal(x, y);

    private ImageBox Around(ImageBox box, bool isDecoding)
    {
        double middle = (box.Top + box.Bottom) / 2;
        var around = new ImageBox(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
        ReadOnlySpan<(double U, double V)> sides = [(box.Left, middle), (box.MiddleU, box.Top), (box.Right, middle),
            (box.MiddleU, box.Bottom)];
        foreach (var side in sides)
        {
            var (u, v) = isDecoding ? Position(side.U, side.V) : Raw(side.U, side.V);
            around = around.Including(u, v);
        }
        return around;
    }

    private (double U, double V) Rectify(double u, double v)
    {
        var (x, y) = ((u - image!.Cx) / image.Fx, (v - image.Cy) / image.Fy);
        (x, y) = convention.Lens == default ? (x, y) : convention.Lens.Undistort(x, y);
        (x, y) = (roll.Cos * x - roll.Sin * y, roll.Sin * x + roll.Cos * y);
        double depth = pitch.Cos - y * pitch.Sin;
        return (image.Cx + image.Fx * x / depth, image.Cy + image.Fy * (y * pitch.Cos + pitch.Sin) / depth);
    }

    private (double U, double V) Raw(double u, double v)
    {
        var (x, y) = ((u - image!.Cx) / image.Fx, (v - image.Cy) / image.Fy);
        double depth = pitch.Cos + y * pitch.Sin;
        (x, y) = (x / depth, (y * pitch.Cos - pitch.Sin) / depth);
        (x, y) = convention.Lens.Distort(roll.Cos * x + roll.Sin * y, roll.Cos * y - roll.Sin * x);
        return (
            (image.Cx + image.Fx * x) * convention.Scale[0] + convention.Offset[0],
            (image.Cy + image.Fy * y) * convention.Scale[1] + convention.Offset[1]);
    }
}
