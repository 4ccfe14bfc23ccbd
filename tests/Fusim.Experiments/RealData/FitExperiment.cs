using Fusim.Formats;
using Fusim.Formats.Kitti;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Studies.Fitting;
using MathNet.Numerics.Statistics;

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
        List<ScenarioSensor> fitted = [];
        string lidar = Compare("LiDAR", [.. KittiData.All.Select(name => data.Import(name, camera: false, labels: true))], []);
        string both = Compare("LiDAR and camera", [.. KittiData.All.Select(name => data.Import(name, labels: true))], fitted);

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

            Simulated detections have no scores, so the like-for-like row is "real, as points": the detections that were fitted, without
            boxes or scores, and with the fitted rig. The simulated ones are stripped in the same way. "With nothing lasting" is the same
            fit, with every error, miss and false detection drawn anew in each scan.

            | sensors | detections | GOSPA | of it missed | of it false | HOTA | MOTA | position RMSE | switches in 1,000 frames |
            | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
            {lidar}
            {both}

            What `fit` found to last, as the median of the sequences in which it found anything:

            | sensor | what lasts | sequences | share | seconds |
            | --- | --- | ---: | ---: | ---: |
            {string.Join('\n', fitted.GroupBy(sensor => sensor.Id).SelectMany(Lasting))}

            The sensors are fitted to the sequences that they are then compared on, so this shows what the simulator's models can express,
            not how well a fit carries over to another drive. Biases are not simulated, nor are errors that all objects share, such as
            those from the road's slope. Some real cars are not labelled, and count as lasting clutter.
            """;
    }

    private static string Compare(string sensors, KittiSequence[] sequences, List<ScenarioSensor> fitted)
    {
        List<Scores> real = [], points = [], simulated = [], independent = [];
        foreach (var (recording, truth, _, _) in sequences)
        {
            var timeline = new TruthTimeline(truth!);
            var fits = RigFitter.Fit(recording, timeline, LeastConfidence, Console.Error.WriteLine);
            var scenario = TruthPaths.Apply(FittedScenario.Of(fits, recording, timeline, "truth.csv"), truth!);
            var rig = new Rig { Sensors = fits.ConvertAll(fit => fit.Sensor.Stated()) };
            real.Add(Runner.Run(recording, truth!).Scores);
            points.Add(Runner.Run(new Recording(rig, recording.Ego, recording.Scans.Select(AsPoints)), truth!).Scores);
            simulated.AddRange(Simulate(scenario));
            independent.AddRange(Simulate(scenario with { Sensors = [.. scenario.Sensors.Select(WithNothingLasting)] }));
            fitted.AddRange(fits.Select(fit => fit.Sensor));
        }

        return string.Join('\n', Row(sensors, "simulated, with nothing lasting", independent), Row(sensors, "simulated", simulated),
            Row(sensors, "real, as points", points), Row(sensors, "real, with boxes and scores", real));
    }

    private static IEnumerable<Scores> Simulate(Scenario scenario) =>
        from seed in Enumerable.Range(1, Seeds)
        let run = Simulator.Run(scenario, seed)
        select Runner.Run(run.Recording with { Scans = run.Recording.Scans.Select(AsPoints) }, run.Truth).Scores;

    private static IEnumerable<string> Lasting(IGrouping<string, ScenarioSensor> fits) =>
        from found in fits.SelectMany(SensorFit.PersistenceOf)
        where found.Persistence is not null
        group found.Persistence by found.Name into kind
        orderby kind.Key
        select $"| {fits.Key} | {kind.Key} | {kind.Count()} | {kind.Select(one => one.Share).Median():F2} "
            + $"| {kind.Select(one => one.Time).Median():F2} |";

    private static ScenarioSensor WithNothingLasting(ScenarioSensor sensor) =>
        sensor with { CorrelationTime = null, MissPersistence = null, ClutterPersistence = null };

    private static Scan AsPoints(Scan scan) => scan with
    {
        Detections = scan.Detections.ToArray().Where(item => !(item.Confidence < LeastConfidence))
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
