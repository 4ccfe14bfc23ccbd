using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>The faults raised so far, and which of them still stand.</summary>
internal sealed class FaultLog(SensorState[] sensors)
{
    private const int Kinds = (int)FaultKind.PoseJump + 1;

    private readonly List<Fault> raised = [];
    private readonly Fault?[] standing = new Fault?[(sensors.Length + 1) * Kinds];

    /// <summary>Stands for the ego where a sensor's index is asked for.</summary>
    public int Ego => sensors.Length;

    /// <summary>The latest time known to have come. Faults are raised and cleared at it.</summary>
    public Timestamp Now { get; set; } = new(long.MinValue);

    public Fault? Standing(int sensor, FaultKind kind) => standing[sensor * Kinds + (int)kind];

    public bool Has(int sensor, FaultKind kind) => Standing(sensor, kind) is not null;

    public Fault Describe(int sensor, FaultKind kind, Timestamp time, string evidence) =>
        new()
        {
            Sensor = sensor == Ego ? "ego" : sensors[sensor].Stated.Id,
            Kind = kind,
            Time = time,
            Evidence = evidence,
            Action = Cure(kind)
        };

    /// <summary>Raises a fault. <paramref name="rival"/> is the sensor that would explain the evidence as well, or -1.</summary>
    public Fault Raise(int sensor, FaultKind kind, string evidence, int rival = -1)
    {
        Fault fault = Share(Describe(sensor, kind, Now, evidence), rival);
        raised.Add(fault);
        return standing[sensor * Kinds + (int)kind] = fault;
    }

    /// <summary>More evidence has shown a standing fault to be of another kind. It keeps its time.</summary>
    public void Rename(int sensor, FaultKind from, FaultKind to, string evidence)
    {
        Fault fault = Standing(sensor, from)!;
        (fault.Kind, fault.Evidence, fault.Action) = (to, evidence, fault.Action.Replace(Cure(from), Cure(to), StringComparison.Ordinal));
        (standing[sensor * Kinds + (int)from], standing[sensor * Kinds + (int)to]) = (null, fault);
    }

    /// <summary>A third sensor has confirmed the blame of a standing fault.</summary>
    public void Settle(int sensor, FaultKind kind)
    {
        if (Standing(sensor, kind) is { AmbiguousWith: not null } fault)
            (fault.AmbiguousWith, fault.Action) = (null, Cure(kind));
    }

    /// <summary>Raises a fault with a cure of its own, or gives a standing one new words.</summary>
    public Fault Restate(int sensor, FaultKind kind, string evidence, string action, int rival = -1)
    {
        Fault fault = Standing(sensor, kind) ?? Raise(sensor, kind, evidence);
        (fault.Evidence, fault.Action, fault.AmbiguousWith) = (evidence, action, null);
        return Share(fault, rival);
    }

    public void Clear(int sensor, FaultKind kind, Timestamp? time = null)
    {
        Standing(sensor, kind)?.Cleared = time ?? Now;
        standing[sensor * Kinds + (int)kind] = null;
    }

    /// <summary>The ids of the sensors whose bits are set, for a sentence.</summary>
    public string Names(ulong bits) => string.Join(" and ", sensors.Where(s => (bits >> s.Index & 1) != 0).Select(s => s.Stated.Id));

    public IEnumerable<Fault> Copy() => raised.Select(fault => fault with { });

    private Fault Share(Fault fault, int rival)
    {
        if (rival < 0)
            return fault;
        fault.AmbiguousWith = sensors[rival].Stated.Id;
        fault.Action = $"The blame is ambiguous: only {fault.Sensor} and {fault.AmbiguousWith} disagree, so check both. {fault.Action}";
        return fault;
    }

    private static string Cure(FaultKind kind) => kind switch
    {
        FaultKind.Silent => "Check its power, cable and driver.",
        FaultKind.Blind => "Clean or uncover it, and check its exposure and its detector.",
        FaultKind.Blocked => "Look for dirt, ice or damage in that sector.",
        FaultKind.RangeLoss => "In clear weather, clean it and check its emitter. Do not rely on it beyond that range.",
        FaultKind.Misaligned => "Check its bracket, then calibrate it or add its mountError to the rig's mount.",
        FaultKind.Noisy => "Look for vibration, interference or a poor focus, or raise its sigmas in the rig.",
        FaultKind.Ghosts => "Look for interference, reflections or spray, or raise its detector's threshold.",
        _ => "Check the load on its processor and its link, and that its clock is synchronised.",
    };
}
