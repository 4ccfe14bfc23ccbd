using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Formats.NuScenes;

/// <summary>A scene's labels as truth on the ground plane.</summary>
internal static class NuScenesTruth
{
    // Labels further apart than this many seconds say little of a velocity.
    private const double LongestStep = 1.5;

    /// <summary>The road users, with <c>ignore</c> on those that the benchmark does not judge; null if the scene has no labels.</summary>
    public static List<TruthFrame>? Of(Scene scene)
    {
        if (scene.KeyFrames.TrueForAll(frame => frame.Labels.Count == 0))
            return null;
        var paths = scene.KeyFrames.SelectMany(frame => frame.Labels.Where(IsRoadUser).Select(label => (Frame: frame, Label: label)))
            .GroupBy(seen => seen.Label.Instance).Select(path => path.ToArray());
        var objects = scene.KeyFrames.ToDictionary(frame => frame, _ => new List<TruthObject>());
        foreach (var (number, path) in paths.Index())
        {
            foreach (var (index, (frame, label)) in path.Index())
            {
                (KeyFrame Frame, Label Label) Neighbour(int other) =>
                    other >= 0 && other < path.Length && Math.Abs(path[other].Frame.Time.SecondsSince(frame.Time)) <= LongestStep
                        ? path[other]
                        : path[index];
                var (before, after) = (Neighbour(index - 1), Neighbour(index + 1));
                var (from, to, seconds) = (before.Label.Box.Pose, after.Label.Box.Pose, after.Frame.Time.SecondsSince(before.Frame.Time));
                double Rate(double step) => seconds > 0 ? Math.Round(step / seconds, 4) : double.NaN;

                var (pose, name) = (label.Box.Pose, ClassOf(label));
                objects[frame].Add(new TruthObject($"{name}-{number + 1}", pose.X, pose.Y, Rate(to.X - from.X), Rate(to.Y - from.Y))
                {
                    Yaw = Math.Round(pose.Yaw, 6),
                    Shape = ShapeOf(name, label.Box, frame),
                    Ignore = !frame.IsEvaluated(label),
                });
            }
        }

        return scene.KeyFrames.ConvertAll(frame => new TruthFrame(frame.Time, objects[frame]));
    }

    public static ObjectShape ShapeOf(string name, in MapBox box, KeyFrame frame)
    {
        static double? Known(double size) => size > 0 ? Math.Round(size, 3) : null;
        return new ObjectShape
        {
            Class = name,
            Length = Known(box.Length),
            Width = Known(box.Width),
            Height = Known(box.Height),
            Z = Math.Round(box.Pose.Z - box.Height / 2 - frame.Lidar.Ego.Z, 3),
        };
    }

    private static bool IsRoadUser(Label label) => label.Category.Split('.')[0] is "vehicle" or "human" or "animal";

    private static string ClassOf(Label label) => label.Class ?? label.Category.Split('.')[^1];
}
