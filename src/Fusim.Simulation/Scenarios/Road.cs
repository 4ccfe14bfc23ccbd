namespace Fusim.Simulation;

/// <summary>An endless road. The centre of its rightmost lane, lane 0, leaves the origin along x.</summary>
public sealed record Road
{
    /// <summary>Lanes in the direction of x.</summary>
    public int Lanes { get; set; } = 3;

    /// <summary>Lanes the other way, to the left of those.</summary>
    public int OncomingLanes { get; set; }

    /// <summary>Metres.</summary>
    public double LaneWidth { get; set; } = 3.5;

    /// <summary>Metres between the two directions.</summary>
    public double Median { get; set; } = 2;

    /// <summary>Whether a rail runs a metre outside each edge of the lanes in the direction of x. Radars see mirror images in it.</summary>
    public bool GuardRails { get; set; }

    /// <summary>Straights and bends, repeated for ever; straight if empty. A straight and a 180° bend make an oval.</summary>
    public IReadOnlyList<RoadSegment> Segments { get; set; } = [];

    /// <summary>A lane's centre, in metres to the left of lane 0's. The oncoming lanes are numbered on from the others.</summary>
    internal double LaneCentre(int lane) => (lane * LaneWidth) + (lane < Lanes ? 0 : Median);
}

/// <summary>A straight, with a length; or a bend, with an angle and a radius.</summary>
public sealed record RoadSegment
{
    /// <summary>A straight's metres.</summary>
    public double? Length { get; set; }

    /// <summary>A bend's degrees, positive to the left.</summary>
    public double? AngleDeg { get; set; }

    /// <summary>A bend's radius in metres, at the centre of lane 0.</summary>
    public double? Radius { get; set; }
}

/// <summary>Vehicles that keep their distance and change lanes. One out of reach is replaced once there is a gap to enter.</summary>
public sealed record Traffic
{
    /// <summary>Vehicles in the ego's direction.</summary>
    public required int Vehicles { get; set; }

    /// <summary>Vehicles on the oncoming lanes.</summary>
    public int Oncoming { get; set; }

    /// <summary>The mean speed that drivers want, in metres a second.</summary>
    public double Speed { get; set; } = 27;

    /// <summary>How far a driver's desired speed may be from the mean, as a share of it. The left lanes are the faster.</summary>
    public double SpeedSpread { get; set; } = 0.2;

    /// <summary>How often each vehicle sets out to change lane; it then waits for a gap.</summary>
    public double LaneChangesPerMinute { get; set; } = 1;

    /// <summary>The share of trucks.</summary>
    public double TruckShare { get; set; } = 0.1;

    /// <summary>The least and the greatest length of a truck, in metres; the usual length if absent.</summary>
    public IReadOnlyList<double>? TruckLength { get; set; }

    /// <summary>The shares of buses, vans and motorcycles among the vehicles that are not trucks. The rest are cars.</summary>
    public IReadOnlyDictionary<string, double>? ClassShares { get; set; }

    /// <summary>How far a vehicle's length may be from the usual one of its class, as a share of it. Width and height vary less.</summary>
    public double SizeSpread { get; set; }

    /// <summary>Metres of road that are filled, ahead of the ego and behind it.</summary>
    public double Reach { get; set; } = 180;

    /// <summary>The lane of an ego that has no path of its own; the middle one if absent.</summary>
    public int? EgoLane { get; set; }

    /// <summary>Seconds from one standstill to the next, in a jam; free flow if absent.</summary>
    public double? StopAndGoPeriod { get; set; }
}

/// <summary>People who wander in a square and steer round each other.</summary>
public sealed record Crowd
{
    /// <summary>How many.</summary>
    public required int Walkers { get; set; }

    /// <summary>Walkers on a square metre, which sets the square's size; at 1 they are 1 m apart.</summary>
    public double Density { get; set; } = 0.05;

    /// <summary>The mean speed that they want, in metres a second.</summary>
    public double Speed { get; set; } = 1.3;

    /// <summary>The x of the square's centre.</summary>
    public double X { get; set; }

    /// <summary>The y of the square's centre.</summary>
    public double Y { get; set; }
}
