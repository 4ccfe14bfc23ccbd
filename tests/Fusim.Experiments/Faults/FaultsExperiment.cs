using System.Text;
using System.Text.Json;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;
using MathNet.Numerics.Statistics;

namespace Fusim.Experiments.Faults;

/// <summary>
/// How often each fault is caught and blamed rightly, how often a healthy rig is accused, and what acting on a fault gains.
/// </summary>
internal sealed class FaultsExperiment : IExperiment
{
    /// <summary>The thresholds were chosen on seeds below this.</summary>
    public const int FirstSeed = 1000;

    private const int Runs = 104, RunsOfOthers = 16, RunsOfGain = 8;

    // The share of each kind of healthy driving that the other trackers get.
    private const double ShareOfOthers = 0.1;

    private static readonly FaultKind[] Kinds = FaultTrial.Kinds;

    public string Name => "faults";

    public string Run(Folders folders)
    {
        var page = new StringBuilder("# Sensor faults\n\nThe method is in [docs/health.md](../docs/health.md).\n\n");
        Detection(page);
        FalseAlarms(page);
        Gain(page);
        OtherTrackers(page);
        if (Directory.Exists(Path.Combine(folders.Reference, "recordings")))
            Recordings(page, Path.Combine(folders.Reference, "recordings"));
        return page.ToString();
    }

    private static void Add(StringBuilder page, string text) => page.Append(text).Append('\n');

    private static string Word(FaultKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    private static FaultResult[] Trials(FaultKind kind, string tracker, int runs) =>
        [.. Enumerable.Range(FirstSeed, runs).AsParallel().AsOrdered().Select(seed => new FaultTrial(kind, seed).Run(tracker))];

    private static void Detection(StringBuilder page)
    {
        Add(page, $"""
            ## Detection by `default`

            {Runs} drives of 60 s on `highway` for each kind, each with its own traffic, shared evenly among the four sensors. The fault
            starts between 8 and 15 s: in half the drives at once, in half over 10 s. Blocked is a sector of 30°; range-loss leaves 30% of
            the range; misaligned is 1.5° to 4° with up to 0.3 m in x and y; noisy is 3.5 to 6 times the sigmas; ghosts are six at a time
            that last 0.5 to 2 s; late adds 0.2 to 0.6 s. *Blamed rightly* needs the right sensor and kind at the end, no ambiguity, and
            no alarm for another sensor. *At first* also needs the kind to be right within half a second of the alarm. Times run from the
            start of the fault.

            | fault | caught | blamed rightly | at first | sudden: median s | 95th percentile | gradual: median s | 95th percentile |
            | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
            """);
        var results = Kinds.ToDictionary(kind => kind, kind => Trials(kind, "default", Runs));
        foreach (var (kind, runs) in results)
        {
            string Share(Func<FaultResult, bool> holds) => $"{100.0 * runs.Count(holds) / runs.Length:0.0}%";
            string Times(bool gradual)
            {
                double[] times =
                    [.. runs.Where(run => run.IsCaught && run.Trial.IsGradual == gradual).Select(run => run.Scores.TimeToDetect!.Value)];
                return $"{times.Median():0.0} | {times.Percentile(95):0.0}";
            }

            string shares = $"{Share(run => run.IsCaught)} | {Share(run => run.IsRight)} | {Share(run => run.IsRightAtOnce)}";
            Add(page, $"| {Word(kind)} | {shares} | {Times(gradual: false)} | {Times(gradual: true)} |");
        }

        Add(page, "\nErrors of what is reported at the end of the drives that were blamed rightly:\n");
        Add(page, "| figure | median | 95th percentile |\n| --- | ---: | ---: |");
        void Errors(string name, FaultKind kind, Func<SensorFault, Fault, MountError, double> error)
        {
            double[] errors = [.. results[kind].Where(run => run.IsRight).Select(run =>
                Math.Abs(error(run.Trial.Fault, run.Raised.Last(fault => fault.Kind == kind),
                    run.Health.Sensors[run.Trial.Sensor].MountError)))];
            Add(page, $"| {name} | {errors.Median():0.00} | {errors.Percentile(95):0.00} |");
        }

        Errors("yaw, degrees", FaultKind.Misaligned, (truth, _, mount) => mount.YawDeg - truth.YawDeg!.Value);
        Errors("position, metres", FaultKind.Misaligned, (truth, _, mount) =>
            double.Hypot(mount.X - truth.X!.Value, mount.Y - truth.Y!.Value));
        Errors("a blocked sector's worse edge, degrees", FaultKind.Blocked,
            (truth, fault, _) => double.MaxMagnitude(fault.FromDeg!.Value - truth.FromDeg!.Value, fault.ToDeg!.Value - truth.ToDeg!.Value));
        Errors("remaining range, metres", FaultKind.RangeLoss, (truth, fault, _) => fault.Range!.Value - truth.Range!.Value);
    }

    private static void FalseAlarms(StringBuilder page)
    {
        Add(page, "\n## False alarms of `default`\n\n| healthy driving | drives | hours | alarms |\n| --- | ---: | ---: | --- |");
        (double hours, int alarms) = (0, 0);
        foreach (HealthyDrive drive in HealthyDrive.All)
        {
            var result = drive.Run("default", drive.Hours);
            (hours, alarms) = (hours + result.Hours, alarms + result.Alarms.Count);
            Add(page, $"| {drive.Name} | {result.Drives} | {result.Hours:0.0} | {List(result.Alarms)} |");
        }

        Add(page, $"| **all** | | **{hours:0.0}** | **{alarms}** |");
    }

    private static string List(List<Fault> alarms) => alarms.Count == 0
        ? "0"
        : string.Join(", ", alarms.CountBy(alarm => $"{alarm.Sensor} {Word(alarm.Kind)}").Select(group => $"{group.Value} {group.Key}"));

    private static void Gain(StringBuilder page)
    {
        Add(page, $"""

            ## What acting on a fault gains

            Mean GOSPA over the first {RunsOfGain} drives above. *Ignored* is `health.discount` false and `calibration` none.
            Silent and late call for no action.

            | fault | `default`, ignored | acted on | `gnn-kalman`, ignored | acted on |
            | --- | ---: | ---: | ---: | ---: |
            """);
        foreach (FaultKind kind in Kinds.Except([FaultKind.Silent, FaultKind.Late]))
        {
            SimulatedRun[] drives = [.. Enumerable.Range(FirstSeed, RunsOfGain)
                .Select(seed => Simulator.Run(new FaultTrial(kind, seed).Scenario, seed).Materialise())];
            double Gospa(TrackerOptions tracker) =>
                drives.AsParallel().AsOrdered().Select(drive => Runner.Run(drive, new RunOptions { Tracker = tracker }).Scores.Gospa)
                    .ToArray().Average();
            string Both(TrackerOptions tracker)
            {
                TrackerOptions passive = tracker with { Health = new() { Discount = false }, Calibration = CalibrationKind.None };
                return $"{Gospa(passive):0.00} | {Gospa(tracker):0.00}";
            }

            Add(page, $"| {Word(kind)} | {Both(TrackerOptions.Named("default"))} | {Both(TrackerOptions.Named("gnn-kalman"))} |");
        }
    }

    private static void OtherTrackers(StringBuilder page)
    {
        Add(page, "\n## The other trackers\n");
        Add(page, $"Drives blamed rightly, of the first {RunsOfOthers} above, and alarms in a tenth of the healthy driving.\n");
        Add(page, $"| tracker | {string.Join(" | ", Kinds.Select(Word))} | alarms in an hour |");
        Add(page, $"| --- |{string.Concat(Kinds.Select(_ => " ---: |"))} --- |");
        foreach (string tracker in TrackerOptions.Names.Skip(1))
        {
            var right = Kinds.Select(kind => Trials(kind, tracker, RunsOfOthers).Count(run => run.IsRight));
            List<Fault> alarms = [.. HealthyDrive.All.SelectMany(drive => drive.Run(tracker, ShareOfOthers * drive.Hours).Alarms)];
            Add(page, $"| `{tracker}` | {string.Join(" | ", right)} | {List(alarms)} |");
        }
    }

    private static void Recordings(StringBuilder page, string folder)
    {
        (string misaligned, string blinded) = (Path.Combine(folder, "misaligned"), Path.Combine(folder, "blinded"));
        var ((radar, truth), (camera, start)) = (ReferenceFaults.TrueMountError(misaligned), ReferenceFaults.TrueBlindness(blinded));
        Add(page, $"""

            ## The reference recordings

            In `misaligned` the {radar} is off by {truth.YawDeg:0.00}°, {truth.X:0.00} m in x and {truth.Y:0.00} m in y.
            In `blinded` the {camera} goes blind at {start} s.
            The healthy ones are `turn`, `highway`, `junction` and `delayed`.

            | tracker | `misaligned`: raised | yaw°, x, y | GOSPA | with the true mount | `blinded`: raised | alarms on the healthy ones |
            | --- | --- | --- | ---: | ---: | --- | --- |
            """);
        static string Raised(RunResult run) =>
            string.Join(", ", run.Health.Faults.Select(f => $"{f.Sensor} {Word(f.Kind)} at {f.Time.Seconds:0.0} s"));
        foreach (string tracker in TrackerOptions.Names)
        {
            RunResult run = ReferenceFaults.Track(misaligned, tracker);
            MountError found = run.Health.Sensors[radar].MountError;
            List<Fault> alarms = [.. "turn highway junction delayed".Split(' ')
                .SelectMany(name => ReferenceFaults.Track(Path.Combine(folder, name), tracker).Health.Faults)];
            Add(page, $"| `{tracker}` | {Raised(run)} | {found.YawDeg:0.00}, {found.X:0.00}, {found.Y:0.00} | {run.Scores.Gospa:0.00} "
                + $"| {ReferenceFaults.TrackWithTrueMount(misaligned, tracker).Scores.Gospa:0.00} "
                + $"| {Raised(ReferenceFaults.Track(blinded, tracker))} | {List(alarms)} |");
        }
    }
}
