namespace Fusim.Simulation;

/// <summary>Something that follows either waypoints, or manoeuvres from a start.</summary>
public abstract record Actor
{
    /// <summary>Any name. Car, van, truck, bus, motorcycle, cyclist, pedestrian, child and animal have sizes of their own.</summary>
    public string Class { get; set; } = "car";

    /// <summary>Metres; by its class if absent.</summary>
    public double? Length { get; set; }

    /// <summary>Metres; by its class if absent.</summary>
    public double? Width { get; set; }

    /// <summary>Metres; by its class if absent.</summary>
    public double? Height { get; set; }

    /// <summary>Whether x counts along the road and y to the left of its rightmost lane's centre, so that the path bends with it.</summary>
    public bool OnRoad { get; set; }

    /// <summary>Timed places, joined by a spline. One is a parked object; two give constant velocity.</summary>
    public IReadOnlyList<Waypoint>? Waypoints { get; set; }

    /// <summary>Where the manoeuvres begin. With none, it keeps this velocity.</summary>
    public Start? Start { get; set; }

    /// <summary>What it does, one after another. After the last it keeps its velocity.</summary>
    public IReadOnlyList<Manoeuvre>? Manoeuvres { get; set; }

    internal bool HasPath => Waypoints is not null || Start is not null || Manoeuvres is not null;
}

/// <summary>An object to be tracked. Its position is the centre of its footprint.</summary>
public sealed record Target : Actor
{
    /// <summary>Its name in the truth.</summary>
    public required string Id { get; set; }

    /// <summary>When it appears, and its manoeuvres begin: by default at 0, or at the first of several waypoints.</summary>
    public double? Appear { get; set; }

    /// <summary>When it leaves: by default never, or at the last of several waypoints.</summary>
    public double? Leave { get; set; }

    /// <summary>Times it to touch the ego's front.</summary>
    public Meeting? Meet { get; set; }

    /// <summary>How the seed changes it; as the scenario says if absent.</summary>
    public Variation? Vary { get; set; }
}

/// <summary>The sensors' carrier. Its position is the origin of the mounts. Given no path, it drives with the traffic.</summary>
public sealed record Ego : Actor
{
    /// <summary>How it knows its own motion.</summary>
    public Odometry? Odometry { get; set; }

    /// <summary>The middle of its box. If absent, the origin is the rear axle, 0.8 m ahead of the box's rear.</summary>
    public BoxCentre? Centre { get; set; }
}

/// <summary>A place at a time.</summary>
public sealed record Waypoint
{
    /// <summary>Seconds.</summary>
    public required double Time { get; set; }

    /// <summary>Metres.</summary>
    public required double X { get; set; }

    /// <summary>Metres.</summary>
    public required double Y { get; set; }

    /// <summary>Metres a second, together with <see cref="Vy"/>; left to the spline if absent.</summary>
    public double? Vx { get; set; }

    /// <summary>Metres a second, together with <see cref="Vx"/>; left to the spline if absent.</summary>
    public double? Vy { get; set; }

    /// <summary>The heading in degrees, on the first waypoint or on all; along the path if absent.</summary>
    public double? YawDeg { get; set; }
}

/// <summary>A pose and a speed.</summary>
public sealed record Start
{
    /// <summary>Metres.</summary>
    public double X { get; set; }

    /// <summary>Metres.</summary>
    public double Y { get; set; }

    /// <summary>The heading in degrees, counter-clockwise from x.</summary>
    public double YawDeg { get; set; }

    /// <summary>Metres a second along the heading; negative in reverse.</summary>
    public double Speed { get; set; }

    /// <summary>The same in kilometres an hour, in place of <see cref="Speed"/>.</summary>
    public double? SpeedKph { get; set; }

    internal double MetresPerSecond => SpeedKph / 3.6 ?? Speed;
}

/// <summary>The errors of the ego's own measurements.</summary>
public sealed record Odometry
{
    /// <summary>Ego states a second.</summary>
    public double RateHz { get; set; } = 50;

    /// <summary>Whether position and yaw are recorded. If not, the truth is given in the frame of the ego at time 0.</summary>
    public bool Pose { get; set; } = true;

    /// <summary>White noise on the speed, in metres a second.</summary>
    public double SpeedSigma { get; set; }

    /// <summary>Metres a second added to the speed.</summary>
    public double SpeedBias { get; set; }

    /// <summary>A factor on the speed, as from a wrong wheel radius.</summary>
    public double SpeedScale { get; set; } = 1;

    /// <summary>White noise on the yaw rate, in radians a second.</summary>
    public double YawRateSigma { get; set; }

    /// <summary>Radians a second added to the yaw rate.</summary>
    public double YawRateBias { get; set; }

    /// <summary>White noise on x and on y, in metres.</summary>
    public double PositionSigma { get; set; }

    /// <summary>White noise on the yaw, in radians.</summary>
    public double YawSigma { get; set; }

    /// <summary>Mistakes to inject.</summary>
    public EgoMistakes? Mistakes { get; set; }
}
