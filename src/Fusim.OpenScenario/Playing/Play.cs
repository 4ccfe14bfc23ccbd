using Fusim.OpenScenario.Actions;
using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Parameters;
using Fusim.OpenScenario.Roads;
using Fusim.OpenScenario.Storyboards;

namespace Fusim.OpenScenario.Playing;

/// <summary>One playing of a scenario with one set of parameters: the clock, and all that its parts share.</summary>
internal sealed class Play
{
    public const int StepsPerSecond = 100;
    public const double Step = 1.0 / StepsPerSecond;

    /// <summary>Seconds, for a scenario that does not say when it ends.</summary>
    private const double OpenEndedDuration = 60;

    /// <summary>
    /// A scenario whose stop trigger never fires ends after this many seconds in which nothing moves and no condition waits for a time.
    /// </summary>
    private const double IdleTimeout = 10;

    private readonly Node root;
    private readonly List<Activity> activities = [];
    private readonly List<string> warnings = [];
    private long work;
    private double lastChange, lastAwaitedTime, waits;

    public Play(Node root, FileCache files)
    {
        this.root = root;
        var header = root.Element.Need("FileHeader");
        MinorVersion = header.Whole("revMinor");
        if (header.Whole("revMajor") != 1 || MinorVersion is < 0 or > 3)
            throw header.NotPlayed($"OpenSCENARIO {header["revMajor"]}.{MinorVersion}, which is not one of 1.0 to 1.3,");

        Catalogs = new(root.Child("CatalogLocations"), files);
        var network = root.Child("RoadNetwork");
        Roads = network?.Child("LogicFile") is { } file && file.Text("filepath") is { Length: > 0 } path
            ? files.Roads(file.Element, path)
            : RoadNetwork.Empty;
        HasSignalControllers = network?.Element.Child("TrafficSignals")?.Children.Count > 0;
        Variables = new(root.Child("VariableDeclarations"));
        Entities = new(root.Need("Entities"), this);
        Positions = new(this);
        Recorder = new(Entities.All);
        if (root.Element.Descendants().FirstOrDefault(IsAboutAController) is { } controller)
            Warn(controller, "controllers are off. Each entity moves by the storyboard's actions alone, and does not react to the others.");
    }

    public int MinorVersion { get; }

    public Catalogs Catalogs { get; }

    public RoadNetwork Roads { get; }

    public Variables Variables { get; }

    public EntitySet Entities { get; }

    public PositionResolver Positions { get; }

    public Recorder Recorder { get; }

    public WeatherState WeatherState { get; } = new();

    public bool HasSignalControllers { get; }

    /// <summary>The state that each traffic signal was last given.</summary>
    public Dictionary<string, string> Signals { get; } = [];

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Steps done.</summary>
    public int Tick { get; private set; }

    public double Time => (double)Tick / StepsPerSecond;

    /// <summary>Plays to the storyboard's end or, if they are given, for these seconds.</summary>
    public void Run(double? duration)
    {
        var node = root.Need("Storyboard");
        var storyboard = new Storyboard(node, this);
        Initialiser.Run(node.Need("Init").Need("Actions"), this);
        if (duration is null && !storyboard.HasEnd)
        {
            duration = OpenEndedDuration;
            Warn(node.Element,
                $"it has no stop trigger, so {OpenEndedDuration} s are played. Choose another time with --set duration=SECONDS.");
        }

        while (true)
        {
            storyboard.Update();
            foreach (var entity in Tick == 0 ? Entities.All : [])
                entity.Settle();
            Recorder.Record(Tick);
            if (Tick > 0 && (duration is { } end ? Time >= end : storyboard.IsOver))
                return;
            if (duration is null && Time > Math.Max(lastChange, lastAwaitedTime) + waits + IdleTimeout)
            {
                Warn(node.Element, "its stop trigger never fires, so it ends once everything has come to rest.");
                return;
            }

            if (Time >= Limits.Duration || (long)Tick * Entities.All.Count > Limits.Samples)
            {
                throw (node.Child("StopTrigger") ?? node).Error(Invariant(
                    $"it has not ended after {Time:N0} s, the limit. Mend the trigger, or choose a time with --set duration=SECONDS."));
            }

            Advance();
        }
    }

    /// <summary>Starts an activity, which takes over from those that steer the same entity in the same way.</summary>
    public Activity Begin(Entity entity, Domain domain, Func<Activity> start)
    {
        Interrupt(entity, domain);
        entity.HasSpeed |= domain.HasFlag(Domain.Longitudinal);
        var activity = start();
        (activity.Entity, activity.Domain) = (entity, domain);
        activities.Add(activity);
        return activity;
    }

    public void Interrupt(Entity entity, Domain domain)
    {
        foreach (var activity in activities)
        {
            if (activity.Entity == entity && (activity.Domain & domain) != 0)
                activity.Stop();
        }
    }

    /// <summary>
    /// Records a simulation time or a delay that a condition waits for, so that a scene at rest is not ended before then.
    /// </summary>
    public void Expect(double time = 0, double wait = 0) =>
        (lastAwaitedTime, waits) = (Math.Max(lastAwaitedTime, time), waits + wait);

    public void Warn(Element at, string text)
    {
        if (at.Warning(text) is var warning && warnings.Count < 100 && !warnings.Contains(warning))
            warnings.Add(warning);
    }

    /// <summary>Counts work whose amount the files decide, so that none of them can keep the player busy for ever.</summary>
    public void Spend(double amount, Element at)
    {
        if (!(amount <= Limits.Work) || (work += (long)amount) > Limits.Work)
            throw at.Error("the scenario takes more work to play than the limit allows. Shorten it, or split it.");
    }

    private static bool IsAboutAController(Element element) =>
        element.Name is "ObjectController" or "ControllerAction" or "ActivateControllerAction";

    private void Advance()
    {
        activities.RemoveAll(static activity => !activity.IsRunning);
        Spend(activities.Count + Entities.All.Count, root.Element);
        foreach (var entity in Entities.All)
            entity.NextSpeed = entity.Speed;
        foreach (var activity in activities)
        {
            activity.BeforeMove();
            lastChange = activity.EndsByTheClock ? Time : lastChange;
        }

        foreach (var entity in Entities.All)
        {
            if (!(Math.Abs(entity.NextSpeed) <= Simulation.ScenarioLimits.Speed))
            {
                throw entity.Definition.Element.Error(
                    Invariant($"{entity.Name} would exceed 1 km/s at {Time} s. Check the actions that move it."));
            }

            if (entity.IsPresent)
                entity.Move(Step);
            if (entity.IsPresent && entity.Speed != 0)
                lastChange = Time;
        }

        Tick++;
        foreach (var activity in activities)
        {
            if (activity.IsRunning)
                activity.AfterMove();
        }
    }
}
