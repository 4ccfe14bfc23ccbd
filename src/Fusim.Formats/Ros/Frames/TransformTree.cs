using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Frames;

/// <summary>The frames of /tf and /tf_static. Each has one parent: the first that it was given.</summary>
internal sealed class TransformTree : IDisposable
{
    private readonly Dictionary<string, TransformHistory> edges = [];

    public IEnumerable<string> Frames => edges.Keys.Union(edges.Values.Select(edge => edge.Parent));

    /// <summary>The first frame that was given a second parent, whose transforms were passed over.</summary>
    public (string Frame, string Kept, string Other)? Conflict { get; private set; }

    /// <summary>Whether a frame has one of the names that ROS gives to those fixed to the ground.</summary>
    public static bool IsWorld(string frame) =>
        LastPart(frame).Split('_').Any(word => word is "odom" or "map" or "world" or "earth" or "utm");

    /// <summary>A name without its robot's prefix.</summary>
    public static string LastPart(string name) => name[(name.LastIndexOf('/') + 1)..];

    public void Add(string parent, string child, Timestamp time, Pose3D pose, bool isStatic)
    {
        if (!edges.TryGetValue(child, out var edge))
        {
            // Trackers may publish a frame for each object. Those come late, and nothing is mounted on them.
            if (Ancestry(parent).Contains(child) || edges.Count >= BagLimits.Frames)
                return;
            edges[child] = edge = new TransformHistory(parent);
        }

        if (edge.Parent == parent)
            edge.Add(time, pose, isStatic);
        else
            Conflict ??= (child, edge.Parent, parent);
    }

    /// <summary>A frame, its parent, and so on up to the root.</summary>
    public IEnumerable<string> Ancestry(string frame)
    {
        for (string? step = frame; step is not null; step = edges.GetValueOrDefault(step)?.Parent)
            yield return step;
    }

    /// <summary>Null if no transforms join the two.</summary>
    public FramePath? Path(string frame, string other)
    {
        string? common = Ancestry(frame).Intersect(Ancestry(other)).FirstOrDefault();
        return common is null ? null : new FramePath(EdgesUp(frame), EdgesUp(other));

        List<TransformHistory> EdgesUp(string start) => [.. Ancestry(start).TakeWhile(step => step != common).Select(step => edges[step])];
    }

    public void Dispose()
    {
        foreach (var edge in edges.Values)
            edge.Dispose();
    }
}
