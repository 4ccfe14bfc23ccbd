using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Studies.Fitting;

namespace Fusim.Experiments.Methods;

/// <summary>Lee et al.: a car drives away from misaligned sensors.</summary>
internal sealed class LeeExperiment : IExperiment
{
    public const int Seeds = 20;

    // The paper's identification region, in metres.
    private const double Region = 1;

    private static readonly double[] YawErrors = [0, 0.25, 0.5, 1, 2];
    private static readonly string[] Trackers = ["lee.json", "convergence-paper", "convergence"];

    public string Name => "convergence";

    public string Run(Folders folders)
    {
        SimulatedRun[] drives = folders.Scenario("drive-away").Drives(Seeds);
        ScenarioSensor radar = folders.Scenario("drive-away").Sensors.Single(sensor => sensor.Id == "radar");
        string Row(SimulatedRun[] runs, string tracker, string sensor) => Compare(folders, runs, tracker, sensor).ToString();
        IEnumerable<string> Rows(string label, string sensor) =>
            Trackers.Select(tracker => $"{label}, `{tracker}` | {Row(drives, tracker, sensor)}");
        double Tracks(string tracker, params string[] changes) => drives
            .SelectMany(drive => Runner.Track(drive.Recording, new() { Tracker = folders.Tracker(tracker, changes) }))
            .Average(frame => frame.Tracks.Count);
        string Turned(double degrees) => $"{degrees}° | "
            + Row(folders.Scenario("drive-away", $"sensors.radar.mountError.yawDeg={-degrees}").Drives(Seeds), "lee.json", "radar");
        return $"""
            # `convergence`: a car drives away from misaligned sensors

            A simulation of the road test of Lee et al. (2019): `drive-away`, seeds 1 to {Seeds}. `convergence-paper` is the paper's
            method with the rig's noise, and `lee.json` has this rig's noise by grid cell, as the paper does.
            `convergence` has the additions that [the method's page](../docs/methods/convergence.md) lists.
            Times are in [convergence-speed](convergence-speed.md).

            ## Unidentified measurements

            A measurement is unidentified if, as corrected so far, it lies more than {Region} m from the converged track: the one nearest
            to the car, predicted to the scan's time. No tracker inflates a faulty sensor's noise here, so that only the correction acts.

            {Setup.Table("sensor | without correction | with | removed", [
                "radar, the paper | 7.7% | 0.04% | 94.8%",
                .. Rows("radar", "radar"),
                "camera, the paper | 43.7% | 23.2% | 46.9%",
                .. Rows("camera", "camera"),
                "LiDAR, the paper | 0.04% | 0% | 100%",
                .. Rows("LiDAR", "lidar"),
            ])}

            The one car has this many tracks on average, with each tracker's own settings:

            {Setup.Table("tracker | without correction | with", Trackers.Select(
                tracker => $"`{tracker}` | {Tracks(tracker, "calibration=none"):F2} | {Tracks(tracker):F2}"))}

            The paper's radar figures disagree with each other: removing 94.8% of 7.7% leaves 0.4%. It does not say how far its sensors were
            out, and the share removed depends on that. The scenario has the 1° of the paper's example. With `lee.json`:

            {Setup.Table("the radar's yaw error | without correction | with | removed", YawErrors.Select(Turned))}

            ## Accuracy against ICP

            Each method is given the radar's measurements with the car's true places, and estimates the radar's mount after every scan,
            ICP from the latest points. These are the RMS errors of the estimates from the 100th scan on.

            {Setup.Table("method | x, m | y, m | yaw, °", [
                $"projection and RLS | {Registration.Accuracy(drives, radar, Registration.Projection(radar))}",
                $"ICP, 4 points | {Registration.Accuracy(drives, radar, Registration.Icp(4))}",
                "ICP, 50 points, the paper | 0.25 | 0.10 | 0.19",
                $"ICP, 50 points | {Registration.Accuracy(drives, radar, Registration.Icp(50))}",
                "ICP, 100 points, the paper | 0.30 | 0.08 | 0.05",
                $"ICP, 100 points | {Registration.Accuracy(drives, radar, Registration.Icp(100))}",
            ])}
            """;
    }

    public static Unidentified Compare(Folders folders, SimulatedRun[] drives, string tracker, string sensor) => new(
        Share(drives, folders.Tracker(tracker, "health.discount=false", "calibration=none"), sensor),
        Share(drives, folders.Tracker(tracker, "health.discount=false"), sensor));

    private static double Share(SimulatedRun[] drives, TrackerOptions options, string id)
    {
        (int far, int all) = (0, 0);
        foreach (var (recording, truth) in drives.Select(drive => (drive.Recording, new TruthTimeline(drive.Truth))))
        {
            var tracker = new Tracker(recording.Rig, options);
            var sensor = tracker.Sensors.Single(state => state.Stated.Id == id);
            foreach (Scan scan in recording.Scans)
            {
                if (scan.Sensor == id && truth.Covers(scan.Time) && tracker.TracksAt(scan.Time) is { Count: > 0 } tracks)
                {
                    TruthObject car = truth.At(scan.Time).Single();
                    Track converged = tracks.MinBy(track => double.Hypot(track.X - car.X, track.Y - car.Y));
                    foreach (Detection detection in scan.Detections.Span)
                    {
                        var (x, y) = sensor.FrameOn(tracker.EgoAt(scan.Time)).ToWorld(detection[0], detection[1]);
                        (far, all) = (far + (double.Hypot(x - converged.X, y - converged.Y) > Region ? 1 : 0), all + 1);
                    }
                }

                tracker.AddScan(scan);
            }
        }

        return (double)far / all;
    }
}

/// <summary>The shares of a sensor's measurements that are not identified with the converged track.</summary>
internal sealed record Unidentified(double Without, double With)
{
    public double Removed => 1 - With / Without;

    public override string ToString() =>
        FormattableString.Invariant($"{100 * Without:F1}% | {100 * With:F1}% | ")
            + (Without > 0 ? FormattableString.Invariant($"{100 * Removed:F1}%") : "");
}
