using Fusim.Formats;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments.Faults;

/// <summary>One seeded drive in which the ego's states have a mistake, beside the same drive without it.</summary>
/// <param name="Name">The mistake.</param>
/// <param name="Keys">Its keys under <c>ego.odometry</c>.</param>
internal sealed record EgoTrial(string Name, params string[] Keys)
{
    public static IReadOnlyList<EgoTrial> All { get; } =
    [
        new("a 5 Hz fix is held", "mistakes.fixRateHz=5"),
        new("a 1 Hz fix is held", "mistakes.fixRateHz=1"),
        new("the pose jumps 1.5 m sideways", "mistakes.start=6", "mistakes.jump.y=1.5"),
        new("the pose jumps 20 m and 10°", "mistakes.start=6", "mistakes.jump.x=20", "mistakes.jump.yawDeg=10"),
        new("the speed is in km/h", "mistakes.scale.speed=3.6"),
        new("the speed is 2% too high", "speedScale=1.02"),
        new("the speed is 10% too high", "mistakes.scale.speed=1.1"),
        new("the speed is negated", "mistakes.scale.speed=-1"),
        new("the speed is always zero", "mistakes.scale.speed=0"),
        new("the yaw rate is in degrees", "mistakes.scale.yawRate=57.2958"),
        new("the yaw rate is clockwise", "mistakes.scale.yawRate=-1"),
        new("the yaw is in degrees", "mistakes.scale.yaw=57.2958"),
        new("the yaw is clockwise", "mistakes.scale.yaw=-1"),
        new("the pose has 0.3 m and 0.3° of noise", "positionSigma=0.3", "yawSigma=0.005"),
    ];

    public override string ToString() => Name;

    /// <summary>Both runs are scored once the tracker has had time to settle.</summary>
    public (RunResult With, RunResult Without) Run(string scenario, int seed)
    {
        RunResult Track(params string[] keys)
        {
            SimulatedRun drive = Simulator.Run(ScenarioFile.Load(scenario, [.. keys.Select(key => "ego.odometry." + key)]), seed);
            return Runner.Run(drive.Recording, drive.Truth.Where(frame => frame.Time.Seconds >= MistakeTrial.Settling));
        }
        return (Track(Keys), Track());
    }
}
