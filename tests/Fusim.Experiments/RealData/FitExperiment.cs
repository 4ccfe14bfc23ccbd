using Fusim.Formats;
using Fusim.Formats.Kitti;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Studies.Fitting;

namespace Fusim.Experiments;

/// <summary>How well <c>fit</c> recovers a known rig, and how near a simulation fitted to KITTI comes to the real thing.</summary>
internal sealed class FitExperiment : IExperiment
{
    private const double LeastConfidence = 0.5;
    private const int Seeds = 3;

    public string Name => "fit";

    public string Run(Folders folders)
    {
        var recovered = FitRecovery.Run(ScenarioFile.Load(Path.Combine(folders.Scenarios, "highway.json")), seed: 1)
            .Select(row => $"| {row.Name} | {row.True:G3} | {row.Fitted:G3} | {row.Fitted / row.True - 1:+0.0%;-0.0%;0.0%} |");
        var data = new KittiData(Path.Combine(folders.Reference, "data", "kitti"));

        return $"""
            # Fitting sensors to a recording

            ## A simulated rig

            {FitRecovery.Seconds} s of the `highway` traffic. The rig given to `fit` states sigmas that are wrong by factors of 2 to 5,
            and no detection probability or clutter.

            | value | true | fitted | error |
            | --- | ---: | ---: | ---: |
            {string.Join('\n', recovered)}

            ## KITTI, real and simulated

            Sensors are fitted to each of the eight sequences of [the KITTI results](kitti.md) with `--min-confidence {LeastConfidence}`,
            then simulated along that sequence's labelled paths with {Seeds} seeds. `default` tracks both, and is scored on the ground
            plane with a 2 m cutoff; these are not the benchmark's image-box figures.
            Each figure is a mean over sequences, weighted by their frames.

            The simulator makes points, so the like-for-like row is "real, as points": the same detections that were fitted, without
            boxes or scores, and with the fitted rig.

            | sensors | detections | GOSPA | of it missed | of it false | HOTA | MOTA | position RMSE | switches in 1,000 frames |
            | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
            {Compare("LiDAR", [.. KittiData.All.Select(name => data.Import(name, camera: false, labels: true))])}
            {Compare("LiDAR and camera", [.. KittiData.All.Select(name => data.Import(name, labels: true))])}

            `fit` takes errors to be independent from scan to scan. Real ones last: a detector misses one car, or mistakes one bush,
            for seconds, and the road's slope shifts a camera's ground pixel. Some real cars are not labelled, and their tracks count as
            false. Expect a fitted simulation to be the easier of the two.
            """;
    }

    private static string Compare(string sensors, KittiSequence[] sequences)
    {
        List<Scores> real = [], points = [], simulated = [];
        foreach (var (recording, truth, _, _) in sequences)
        {
            var timeline = new TruthTimeline(truth!);
            var fits = RigFitter.Fit(recording, timeline, LeastConfidence, Console.Error.WriteLine);
            var scenario = TruthPaths.Apply(FittedScenario.Of(fits, recording, timeline, "truth.csv"), truth!);
            var rig = new Rig { Sensors = fits.ConvertAll(fit => fit.Sensor.Stated()) };
            real.Add(Runner.Run(recording, truth!).Scores);
            points.Add(Runner.Run(new Recording(rig, recording.Ego, recording.Scans.Select(AsPoints)), truth!).Scores);
            simulated.AddRange(Enumerable.Range(1, Seeds).Select(seed => Runner.Run(scenario, new RunOptions { Seed = seed }).Scores));
        }

        return string.Join('\n', Row(sensors, "simulated", simulated),
            Row(sensors, "real, as points", points), Row(sensors, "real, with boxes and scores", real));
    }

    private static Scan AsPoints(Scan scan) => scan with
    {
        Detections = scan.Detections.ToArray().Where(item => item.Confidence >= LeastConfidence)
            .Select(item => new Detection(item[0], item[1])).ToArray(),
    };

    private static string Row(string sensors, string detections, List<Scores> runs)
    {
        double Mean(Func<Scores, double?> figure) => runs.Sum(run => run.Frames * figure(run)!.Value) / runs.Sum(run => run.Frames);
        return $"| {sensors} | {detections} | {Mean(s => s.Gospa):F2} | {Mean(s => s.GospaMissed):F2} | {Mean(s => s.GospaFalse):F2} "
            + $"| {Mean(s => s.Hota):F3} | {Mean(s => s.Mota):F3} | {Mean(s => s.Rmse.Position):F2} "
            + $"| {Mean(s => 1000.0 * s.IdSwitches / s.Frames):F1} |";
    }
}
