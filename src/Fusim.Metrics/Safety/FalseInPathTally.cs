using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Frames;
using Fusim.Simulation;

namespace Fusim.Metrics.Safety;

/// <summary>Counts the false tracks that would have made the ego brake: those on the ground that its box is about to cover.</summary>
internal sealed class FalseInPathTally(EgoHistory ego, EgoBox box) : IMatchTally
{
    private const double Horizon = 2;

    /// <summary>Poses over the horizon. At 60 m/s they are 3 m apart, and the way between two is looked at too.</summary>
    private const int Steps = 40;

    private readonly HashSet<long> counted = [];
    private readonly (double X, double Y, double Cos, double Sin)[] ahead = new (double, double, double, double)[Steps + 1];
    private readonly double boxReach = double.Hypot(Math.Abs(box.X) + (box.Length / 2), Math.Abs(box.Y) + (box.Width / 2));
    private double reach;

    public void Add(in MatchedFrame frame)
    {
        bool planned = false;
        for (int j = 0; j < frame.Tracks.Length; j++)
        {
            ref readonly var track = ref frame.Tracks[j];
            if (!frame.IsFalse(j) || counted.Contains(track.Id))
                continue;
            if (!planned)
                Plan(frame.Time);
            planned = true;
            if (IsInPath(track.X, track.Y))
                counted.Add(track.Id);
        }
    }

    public void AddTo(Scores scores) => scores.FalseInPath = counted.Count;

    private void Plan(Timestamp now)
    {
        double farthest = 0;
        for (int step = 0; step <= Steps; step++)
        {
            var pose = ego.At(now.AddSeconds(Horizon * step / Steps));
            var (sin, cos) = Math.SinCos(pose.Yaw);
            ahead[step] = (pose.X, pose.Y, cos, sin);
            farthest = Math.Max(farthest, double.Hypot(pose.X - ahead[0].X, pose.Y - ahead[0].Y));
        }

        reach = farthest + boxReach;
    }

    // What is under the ego already, such as the track of something that it has hit, does not count as in its path.
    private bool IsInPath(double x, double y)
    {
        if (double.Hypot(x - ahead[0].X, y - ahead[0].Y) > reach)
            return false;
        double lastAlong = 0;
        for (int step = 0; step <= Steps; step++)
        {
            var pose = ahead[step];
            double along = (pose.Cos * (x - pose.X)) + (pose.Sin * (y - pose.Y)) - box.X;
            double across = (pose.Cos * (y - pose.Y)) - (pose.Sin * (x - pose.X)) - box.Y;
            if (Math.Abs(across) <= box.Width / 2 && (Math.Abs(along) <= box.Length / 2 || along * lastAlong < 0))
                return step > 0;
            lastAlong = along;
        }

        return false;
    }
}
