using Fusim.Formats.Recordings.Geo;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Frames;

/// <summary>The edges that lead from one frame up to a common ancestor, and those from another frame up to it.</summary>
internal sealed record FramePath(List<TransformHistory> Up, List<TransformHistory> Down)
{
    public IEnumerable<TransformHistory> Edges => Up.Concat(Down);

    /// <summary>The first frame's pose in the other; null if any edge moves.</summary>
    public Pose3D? Fixed => Edges.Any(edge => edge.Moves) ? null : Follow()(default);

    /// <summary>The first frame's pose in the other, at times that mostly rise.</summary>
    public Func<Timestamp, Pose3D> Follow()
    {
        var (up, down) = (Up.ConvertAll(edge => edge.Follow()), Down.ConvertAll(edge => edge.Follow()));
        return time => Chain(down, time).Inverse * Chain(up, time);

        static Pose3D Chain(List<Func<Timestamp, Pose3D>> edges, Timestamp time) =>
            edges.Aggregate(Pose3D.Identity, (below, edge) => edge(time) * below);
    }
}
