using Fusim.Simulation.Paths;

namespace Fusim.Simulation;

/// <summary>A standing point, row of posts or unbroken line that radars return from. It hides nothing, and is not in the truth.</summary>
public sealed record Reflector
{
    /// <summary>Where it begins, in metres.</summary>
    public double X { get; set; }

    /// <summary>Where it begins, in metres.</summary>
    public double Y { get; set; }

    /// <summary>Metres above the ground. A radar loses what is high above it, such as a bridge, as it comes near.</summary>
    public double Z { get; set; } = 0.5;

    /// <summary>Metres from its beginning to its end; 0 for a single point.</summary>
    public double Length { get; set; }

    /// <summary>The direction from its beginning to its end, in degrees.</summary>
    public double YawDeg { get; set; }

    /// <summary>Metres from one post to the next; if absent, returns come from anywhere along its length.</summary>
    public double? Spacing { get; set; }

    /// <summary>The chance that a point or a post in sight gives a return in a scan; 0.4 by default.</summary>
    public double? Probability { get; set; }

    /// <summary>The mean number of returns in a scan from each metre in sight of an unbroken line; 0.03 by default.</summary>
    public double? ReturnsPerMetre { get; set; }

    /// <summary>Whether x counts along the road and y to the left of its rightmost lane's centre, so that it bends with the road.</summary>
    public bool OnRoad { get; set; }

    /// <summary>Metres of road after which it is repeated, in both directions and for ever.</summary>
    public double? Every { get; set; }

    internal bool IsUnbroken => Length > 0 && Spacing is null;

    internal int Posts => Spacing is { } spacing ? 1 + (int)((Length / spacing) + 1e-9) : 1;

    /// <summary>The numbers of the repetitions that may reach into a stretch of road. The one as written is 0.</summary>
    internal (long First, long Last) CopiesBetween(double from, double to) => Every is { } every
        ? ((long)Math.Ceiling((from - Length - X) / every), (long)Math.Floor((to + Length - X) / every))
        : (0, 0);

    /// <summary>The place in the world that is some metres along one of its repetitions.</summary>
    internal Vec PlaceAt(long copy, double along, RoadFrame? road)
    {
        var written = new Vec(X + (copy * (Every ?? 0)), Y) + (Vec.FromDegrees(YawDeg) * along);
        return OnRoad ? road!.ToWorld(Movement.Standing with { Position = written }).Position : written;
    }
}
