using System.Text.Json.Serialization;
using Fusim.Fusion;

namespace Fusim.Simulation;

/// <summary>A fault that the simulator put into a sensor.</summary>
/// <param name="Sensor">The sensor's id, or <c>ego</c> for the ego's own data.</param>
/// <param name="Kind">What went wrong. An outage counts as silent, and a mount error as misaligned.</param>
/// <param name="Start">When it began, or began to grow.</param>
/// <param name="End">When the sensor recovered, if it did.</param>
public readonly record struct InjectedFault(string Sensor, FaultKind Kind, Timestamp Start, Timestamp? End)
{
    /// <summary>What stands for the sensor in a fault of the ego's own data.</summary>
    internal const string Ego = "ego";

    /// <summary>The keys of the mistakes that it stands for, if it is one. Its kind is then only the nearest that there is.</summary>
    public string? Mistake { get; init; }

    /// <summary>Whether it is an effect of the weather. An alarm of its kind is then right, but none is due.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Weather { get; init; }
}

/// <summary>One run of a scenario. Its sequences are simulated as they are read, in bounded memory, and are the same every time.</summary>
/// <param name="Recording">What a tracker is given.</param>
/// <param name="Truth">A frame at each whole multiple of 1/rate from 0 to the duration, empty ones too.</param>
/// <param name="TrueEgo">The ego without odometry errors, always with its pose, at the times of the recording's ego states.</param>
/// <param name="Faults">The faults that were injected and the weather's effects, in order of start.</param>
public sealed record SimulatedRun(
    Recording Recording, IEnumerable<TruthFrame> Truth, IEnumerable<EgoState> TrueEgo, IReadOnlyList<InjectedFault> Faults)
{
    /// <summary>The road's lines and the obstacles' outlines, in the truth's frame, for drawing.</summary>
    internal IEnumerable<SceneryLine> Scenery { get; init; } = [];

    /// <summary>The ego's box, each object's encounter with it, and the truth's region.</summary>
    internal SceneFacts Facts { get; init; } = new();

    /// <summary>The same run with its recording and truth held in memory, so that several trackers can read them at no cost.</summary>
    public SimulatedRun Materialise() => this with
    {
        Recording = Recording with { Ego = new HeldEgo(Recording.Ego), Scans = Recording.Scans.ToArray() },
        Truth = Truth.ToArray(),
    };
}

internal enum SceneryKind
{
    RoadEdge,
    LaneLine,
    GuardRail,
    Obstacle,
    SolidLine,
}

/// <summary>A line through points; an obstacle's ends where it began.</summary>
internal sealed record SceneryLine(SceneryKind Kind, IReadOnlyList<(double X, double Y)> Points);
