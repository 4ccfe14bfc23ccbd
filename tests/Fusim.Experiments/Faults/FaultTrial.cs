using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Metrics.Health;
using Fusim.Simulation;
using Fusim.Studies;
using Fusim.Studies.Runs;

namespace Fusim.Experiments.Faults;

/// <summary>
/// One seeded highway drive with one fault. The seed picks the traffic, the noise, the sensor, the onset and the fault's size.
/// </summary>
internal sealed record FaultTrial(FaultKind Kind, int Seed)
{
    private const double Duration = 60, Ramp = 10;

    private static readonly Scenario Highway = ScenarioFile.Load("highway");

    /// <summary>Those that a sensor's <c>faults</c> can inject; the rest come from its mistakes.</summary>
    public static FaultKind[] Kinds { get; } = [.. Enum.GetValues<FaultKind>().Where(kind => kind <= FaultKind.Late)];

    public string Sensor => Highway.Sensors[Seed % Highway.Sensors.Count].Id;

    public bool IsGradual => Seed / Highway.Sensors.Count % 2 == 1;

    public SensorFault Fault
    {
        get
        {
            var random = new Random(Seed);
            double Between(double least, double most) => least + (most - least) * random.NextDouble();
            var fault = new SensorFault { Kind = Kind, Start = Between(8, 15), Ramp = IsGradual ? Ramp : 0 };
            double sign = random.Next(2) * 2 - 1, middle = Between(-10, 10);
            return Kind switch
            {
                FaultKind.Blocked => fault with { FromDeg = middle - 15, ToDeg = middle + 15 },
                FaultKind.RangeLoss => fault with { Range = 0.3 * Highway.Sensors.Single(each => each.Id == Sensor).Fov.Range },
                FaultKind.Misaligned => fault with { YawDeg = sign * Between(1.5, 4), X = Between(-0.3, 0.3), Y = Between(-0.3, 0.3) },
                FaultKind.Noisy => fault with { Factor = Between(3.5, 6) },
                FaultKind.Ghosts => fault with { Lifetime = Between(0.5, 2) },
                FaultKind.Late => fault with { Delay = Between(0.2, 0.6) },
                _ => fault,
            };
        }
    }

    public Scenario Scenario => With(Highway with { Duration = Duration }, Sensor, Fault);

    public static Scenario With(Scenario scenario, string sensor, SensorFault fault) =>
        scenario with { Sensors = [.. scenario.Sensors.Select(each => each.Id == sensor ? each with { Faults = [fault] } : each)] };

    /// <summary>Tracks a recording for its health report alone.</summary>
    public static HealthReport Watch(Recording recording, TrackerOptions tracker, Action<Tracker>? onFrame = null)
    {
        var playback = new Playback(recording, new RunOptions { Tracker = tracker, RateHz = 2 });
        foreach (TrackFrame _ in playback.Frames())
            onFrame?.Invoke((Tracker)playback.Tracker);
        return playback.Health;
    }

    public FaultResult Run(string tracker)
    {
        SimulatedRun drive = Simulator.Run(Scenario, Seed);
        FaultKind? first = null;
        void NoteFirst(Tracker running) => first ??= running.GetHealth().Faults is [var fault, ..] ? fault.Kind : null;
        HealthReport health = Watch(drive.Recording, TrackerOptions.Named(tracker), NoteFirst);
        return new FaultResult(this, health, first, FaultScoring.Score(drive.Faults, health.Faults));
    }
}

/// <summary>What a tracker made of a trial.</summary>
internal sealed record FaultResult(FaultTrial Trial, HealthReport Health, FaultKind? FirstKind, FaultScores Scores)
{
    public IReadOnlyList<Fault> Raised => Health.Faults;

    public bool IsCaught => Scores.Caught == 1;

    /// <summary>The right sensor and kind, beyond doubt, and no alarm for any other sensor in the whole drive.</summary>
    public bool IsRight => Scores is { RightBlame: 1, FalseAlarms: 0 };

    /// <summary>Also, the kind was right when the fault was first raised, and not only once it was refined.</summary>
    public bool IsRightAtOnce => IsRight && FirstKind == Trial.Kind;
}
