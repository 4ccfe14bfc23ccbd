using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Studies.Fitting;

/// <summary>A scenario that drives fitted sensors along a recording's own paths.</summary>
internal static class FittedScenario
{
    private const double EgoRateHz = 10, MostEgoWaypoints = 50_000;

    /// <param name="fits">The sensors.</param>
    /// <param name="recording">Gives the ego's path, dead-reckoned if it has no pose.</param>
    /// <param name="truth">Its first time becomes time 0.</param>
    /// <param name="truthFile">Where the scenario's file finds the truth.</param>
    public static Scenario Of(List<SensorFit> fits, Recording recording, TruthTimeline truth, string truthFile)
    {
        double duration = truth.End.SecondsSince(truth.Start);
        int steps = (int)Math.Clamp(Math.Round(duration * EgoRateHz), 1, MostEgoWaypoints);
        var history = EgoHistory.Of(recording.Ego);
        var waypoints = Enumerable.Range(0, steps + 1).Select(step => Math.Round(duration * step / steps, 6)).Select(time =>
        {
            var pose = history.At(truth.Start.AddSeconds(time));
            double yawDeg = double.RadiansToDegrees(Math.IEEERemainder(pose.Yaw, Math.Tau));
            return new Waypoint { Time = time, X = Math.Round(pose.X, 5), Y = Math.Round(pose.Y, 5), YawDeg = Math.Round(yawDeg, 5) };
        });

        return new Scenario
        {
            Description = "Sensors fitted to a recording, on its true paths.",
            Duration = duration,
            IgnoreHidden = truth.HasIgnored,
            Sensors = fits.ConvertAll(fit => fit.Sensor),
            StatedOdometry = recording.Rig.Odometry,
            Ego = recording.Ego.Any() ? new Ego { Waypoints = [.. waypoints] } : null,
            Paths = new PathsFile { File = truthFile },
        };
    }
}
