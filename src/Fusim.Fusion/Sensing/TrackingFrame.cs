namespace Fusim.Fusion.Sensing;

/// <summary>
/// Where the frame that the tracks are kept in lies in the world. It starts as the world's own. When the ego's pose jumps, this frame takes
/// the jump, so that the ego and the tracks move smoothly in it. ROS calls the two frames odom and map.
/// </summary>
internal sealed class TrackingFrame
{
    private const int Kept = 64;

    private readonly Buffer<(Timestamp From, SensorFrame Frame)> changes = new(0);

    /// <summary>Null while it is the world's.</summary>
    public SensorFrame? Latest => changes.Count == 0 ? null : changes[changes.Count - 1].Frame;

    /// <summary>Null if it was the world's then.</summary>
    public SensorFrame? At(Timestamp time)
    {
        for (int i = changes.Count - 1; i >= 0; i--)
        {
            if (changes[i].From <= time || (i == 0 && changes.Count == Kept))
                return changes[i].Frame;
        }
        return null;
    }

    /// <summary>A state in the world, in this frame.</summary>
    public EgoState FromWorld(in EgoState state) => Latest is { } frame && frame.ToLocal(state.X, state.Y) is var (x, y)
        ? state with { X = x, Y = y, Yaw = Wrap(state.Yaw - frame.Yaw) }
        : state;

    /// <summary>Moves the frame with the ego, whose pose in the world has stepped from one to another.</summary>
    public void Follow(in EgoState from, in EgoState to)
    {
        EgoState own = FromWorld(from);
        double yaw = Wrap(to.Yaw - own.Yaw);
        var (sin, cos) = Math.SinCos(yaw);
        if (changes.Count == Kept)
        {
            changes.Span[1..].CopyTo(changes.Span);
            changes.Resize(Kept - 1);
        }
        changes.Add() = (to.Time, new(to.X - cos * own.X + sin * own.Y, to.Y - sin * own.X - cos * own.Y, yaw, cos, sin, 0, 0));
    }
}
