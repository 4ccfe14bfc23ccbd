using System.Globalization;
using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Studies;
using MathNet.Numerics.Statistics;

namespace Fusim.Experiments.Faults;

/// <summary>What wrong signs, units, frames, lenses, clocks and ego states cost the default tracker, and whether it names them.</summary>
internal sealed class MistakesExperiment : IExperiment
{
    private const int Seeds = 6;

    private static readonly string[] Busy = ["highway", "junction"];

    public string Name => "mistakes";

    /// <summary>Seconds by which the estimate of one sensor's clock offset is wrong at the end of a drive.</summary>
    public static double ClockError(string scenario, string sensor, double offset, int seed) =>
        Runner.Run(ScenarioFile.Load(scenario, [FormattableString.Invariant($"sensors.{sensor}.clockOffset={offset}")]),
            new() { Seed = seed })
            .Health.Sensors[sensor].ClockOffset - offset ?? double.NaN;

    public string Run(Folders folders)
    {
        using var page = new StringWriter(CultureInfo.InvariantCulture);
        page.Write("""
            # Wrong signs, units, frames and clocks

            These are the figures of `default`. [The manual](../docs/consistency.md) describes the checks. Their thresholds were chosen
            on the same scenarios and recordings as below, with other seeds.

            """);
        Sensors(page);
        Boxes(page);
        Clocks(page);
        Ego(page);
        if (Path.Combine(folders.Reference, "cases", "recordings") is var cases && Directory.Exists(cases))
            Cases(page, cases);
        return page.ToString();
    }

    private static void Sensors(TextWriter page)
    {
        page.Write($"""

            ## One mistake in one of three sensors

            Each mistake is made in {Seeds} drives of each scenario, of at most 20 s. In half of them it begins after 5 s of healthy
            driving. The *ratio* is the GOSPA from 4 s after it begins, over that of the same drive with the sensor left out. A mistake
            does no harm if its ratio is at most {MistakeResult.MostRatio}. The busy scenarios are `highway` and `junction`. The sparse
            ones are `roundabout`, `cut-in` and `turn`, where one to six objects give little evidence, and a mistake may first show long
            after it begins. A mistake that changes nothing, such as a fold that no object reaches, is not named.

            | sensor: mistake | busy: median ratio | worst | no harm | named | median seconds | sparse: median ratio | no harm | named |
            | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |

            """);
        (List<MistakeResult> allBusy, List<MistakeResult> allSparse) = ([], []);
        void Row(string name, IReadOnlyList<MistakeResult> busy, IReadOnlyList<MistakeResult> sparse)
        {
            string Shares(IReadOnlyList<MistakeResult> runs) =>
                $"{runs.Count(run => run.Ratio <= MistakeResult.MostRatio)} of {runs.Count} | {runs.Count(run => run.Delay is not null)}";
            double[] delays = [.. busy.Select(run => run.Delay).OfType<double>()];
            page.Write($"| {name} | {busy.Select(run => run.Ratio).Median():0.00} | {busy.Max(run => run.Ratio):0.00} | {Shares(busy)} "
                + $"| {(delays.Length > 0 ? $"{delays.Median():0.0}" : "")} "
                + $"| {sparse.Select(run => run.Ratio).Median():0.00} | {Shares(sparse)} |\n");
        }
        foreach (Mistake mistake in Mistake.All)
        {
            (MistakeResult[] busy, MistakeResult[] sparse) = (Trials(mistake, Busy), Trials(mistake, MistakeTrial.Scenarios.Except(Busy)));
            Row(mistake.ToString(), busy, sparse);
            allBusy.AddRange(busy);
            allSparse.AddRange(sparse);
        }
        Row("**all**", allBusy, allSparse);
        page.Write($"\nA healthy sensor was blamed in {allBusy.Count(run => run.BlamesHealthy)} of the busy drives, "
            + $"and in {allSparse.Count(run => run.BlamesHealthy)} of the sparse ones.\n");
    }

    private static MistakeResult[] Trials(Mistake mistake, IEnumerable<string> scenarios) =>
    [
        .. scenarios.SelectMany(name => Enumerable.Range(FaultsExperiment.FirstSeed, Seeds).Select(seed => (name, seed)))
            .AsParallel().AsOrdered().Select(each => new MistakeTrial(mistake, each.name, each.seed).Run()),
    ];

    private static void Boxes(TextWriter page)
    {
        page.Write("""

            ## Sensors that report parts of objects

            These are the same mistakes in `motorway` and `town`, with the LiDAR, the front radar and the camera.

            | sensor | median ratio | no harm | named | a healthy sensor blamed | mistakes that do harm in most drives |
            | --- | ---: | ---: | ---: | ---: | --- |

            """);
        foreach (var mistakes in Mistake.All.Where(mistake => mistake.Type != SensorType.Objects).GroupBy(mistake => mistake.Type))
        {
            var byMistake = mistakes.Select(mistake => (mistake.Name, Runs: Trials(mistake, MistakeTrial.BoxScenarios))).ToList();
            MistakeResult[] runs = [.. byMistake.SelectMany(each => each.Runs)];
            var harmful = byMistake.Where(each => each.Runs.Select(run => run.Ratio).Median() > MistakeResult.MostRatio);
            page.Write($"| {mistakes.Key.ToString().ToLowerInvariant()} | {runs.Select(run => run.Ratio).Median():0.00} "
                + $"| {runs.Count(run => run.Ratio <= MistakeResult.MostRatio)} of {runs.Length} "
                + $"| {runs.Count(run => run.Delay is not null)} | {runs.Count(run => run.BlamesHealthy)} "
                + $"| {string.Join(", ", harmful.Select(each => each.Name))} |\n");
        }
    }

    private static void Clocks(TextWriter page)
    {
        double[] offsets = [0.02, 0.05, 0.1, 0.2, 0.3];
        page.Write("\n## Clock offsets\n\nThe worst error of the estimate in milliseconds, over each of three sensors and two seeds. "
            + "In `motorway` and `town`,\nthe sensors are the LiDAR and two radars, which report parts of objects.\n\n"
            + $"| scenario | {string.Join(" | ", offsets.Select(offset => $"{1000 * offset:0} ms"))} |\n"
            + $"| --- |{string.Concat(offsets.Select(_ => " ---: |"))}\n");
        foreach (string scenario in (string[])["highway", "junction", "roundabout", "cut-in", .. MistakeTrial.BoxScenarios])
        {
            string[] sensors = MistakeTrial.BoxScenarios.Contains(scenario) ? ["lidar", "front", "left"] : ["lidar", "radar", "camera"];
            var worst = offsets.Select(offset => sensors.SelectMany(sensor => Enumerable.Range(0, 2).Select(n => (sensor, n))).AsParallel()
                .Select(each => Math.Abs(ClockError(scenario, each.sensor, offset, FaultsExperiment.FirstSeed + each.n))).ToList());
            page.Write($"| `{scenario}` | "
                + string.Join(" | ", worst.Select(errors => errors.Exists(double.IsNaN) ? "not always found" : $"{1000 * errors.Max():0}"))
                + " |\n");
        }
    }

    private static void Ego(TextWriter page)
    {
        page.Write("""

            ## The ego's states

            One drive each of `highway` and `roundabout`, scored from 4 s. The ratio is the GOSPA over that of the same drive with
            sound states.

            | mistake | `highway`: ratio | added switches | `roundabout`: ratio | added switches | blamed |
            | --- | ---: | ---: | ---: | ---: | --- |

            """);
        foreach (EgoTrial trial in EgoTrial.All)
        {
            (RunResult With, RunResult Without)[] runs = [trial.Run("highway", FaultsExperiment.FirstSeed),
                trial.Run("roundabout", FaultsExperiment.FirstSeed)];
            var figures = runs.Select(run =>
                $"{run.With.Scores.Gospa / run.Without.Scores.Gospa:0.00} | {run.With.Scores.IdSwitches - run.Without.Scores.IdSwitches}");
            var blamed = runs.SelectMany(run => run.With.Health.Faults).Select(fault => fault.Sensor).Distinct().DefaultIfEmpty("none");
            page.Write($"| {trial} | {string.Join(" | ", figures)} | {string.Join(", ", blamed)} |\n");
        }
        Scene[] drives = [.. Enumerable.Range(FaultsExperiment.FirstSeed, 10).Select(seed => Scene.Simulate("car-park", seed))];
        double? stated = drives.Average(drive => drive.Score().Nees);
        double? unstated = drives.Average(drive => drive.WithRig(sensor => sensor).Score().Nees);
        page.Write($"\nIn `car-park` the ego has only a wheel speed and a gyro. Over ten seeds its NEES is {stated:0.0} if the rig\n"
            + $"states their errors, and {unstated:0.0} with the defaults. An honest covariance gives 2.\n");
    }

    private static void Cases(TextWriter page, string folder)
    {
        page.Write("\n## The reference cases\n\n| recording | GOSPA | limit | must name | named |\n| --- | ---: | ---: | --- | --- |\n");
        foreach (RecordedCase each in RecordedCase.In(folder))
        {
            RunResult run = each.Run();
            var named = run.Health.Faults.Select(fault => $"{fault.Sensor} at {fault.Time.Seconds:0.0} s");
            page.Write($"| `{each.Name}` | {run.Scores.Gospa:0.00} | {each.Limit} | {each.Named} | {string.Join(", ", named)} |\n");
        }
    }
}
