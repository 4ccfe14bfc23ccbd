using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>Where an object really is, in the world frame.</summary>
/// <param name="Id">The object's name.</param>
/// <param name="X">Metres.</param>
/// <param name="Y">Metres.</param>
/// <param name="Vx">Metres a second; NaN if unknown.</param>
/// <param name="Vy">Metres a second; NaN if unknown.</param>
public readonly record struct TruthObject(string Id, double X, double Y, double Vx, double Vy)
{
    /// <summary>The heading in radians, if known.</summary>
    public double? Yaw { get; init; }

    /// <summary>Class and size, if known.</summary>
    public ObjectShape? Shape { get; init; }

    /// <summary>Whether something hides it from every sensor that has it in its field of view.</summary>
    public bool Occluded { get; init; }

    /// <summary>Whether scoring leaves it out: it is never missed, and excuses one unmatched track near its outline.</summary>
    public bool Ignore { get; init; }
}

/// <summary>The objects inside at least one field of view at one moment.</summary>
/// <param name="Time">The moment.</param>
/// <param name="Objects">Each id at most once.</param>
public readonly record struct TruthFrame(Timestamp Time, IReadOnlyList<TruthObject> Objects);
