using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies;

namespace Fusim.Experiments.Methods;

/// <summary>The information-filter paper: its variance sets, its two solvers, and its rig of six sensors.</summary>
internal sealed class InformationExperiment : IExperiment
{
    private const int VarianceSeeds = 100, Matrices = 10_000, RigSeeds = 5;

    public string Name => "information";

    public string Run(Folders folders)
    {
        SimulatedRun[] drives = folders.Scenario("six-sensors").Drives(RigSeeds);
        string Rig(string label, string tracker, params string[] changes) =>
            $"{label} | {OnRig(drives, folders.Tracker(tracker, changes))}";
        double objects = drives.SelectMany(drive => drive.Truth).Average(frame => frame.Objects.Count);
        const string Paper = "information-paper";
        return $"""
            # `information`: three variance sets, two solvers and six sensors

            Simulations after the information-filter paper. Times are in [information-speed](information-speed.md). See
            [the method's page](../docs/methods/information.md).

            ## The information filter against measurement fusion

            Three sensors report one manoeuvring car at 10 Hz, with these variances of position (velocity: 1, 85 and 256), for seeds 1 to
            {VarianceSeeds}. Measurement fusion joins the three reports into one before a Kalman filter. Errors are variances for each
            axis, in m² and m²/s². NEES is of position, so 2 is consistent. The paper finds no difference for 1/80/240, an error variance
            up to 20% smaller with the information filter for 80/80/240, and about the same consistency.

            {Setup.Table("variances | sensors' errors | fusion | position | velocity | NEES", VarianceSets.Rows(VarianceSeeds), 3)}

            ## The two solvers

            {Matrices:N0} matrices of 10 by 10: squared distances from ten tracks in a square to their ten noisy measurements, in sigmas.
            The paper finds that with well-chosen gates the solutions barely differ.

            {Setup.Table("matrices | solver | pairs | their summed cost | right pairs | equal to the optimum", Solvers.Rows(Matrices), 2)}

            ## Six sensors

            `six-sensors`, seeds 1 to {RigSeeds}, with {objects:F0} objects in view on average. The paper gives no figures for its rig.
            `{Paper}` is the paper's method, and each unnamed row changes one thing in it.

            {Setup.Table("tracker | GOSPA | position RMSE, m | missed | false tracks | identity switches | NEES", [
                Rig($"`{Paper}`", Paper),
                Rig("with Munkres", Paper, "assignment=optimal"),
                Rig("with an ellipsoidal gate", Paper, "gateShape=ellipse", "gate=4.5"),
                Rig("pairings not kept", Paper, "keepPairings=false"),
                Rig("confidence not used", Paper, "weighByConfidence=false"),
                Rig("one level of process noise", Paper, "noiseLevels=[]"),
                Rig("scans taken as fresh, not aligned", Paper, "scanTiming=exact", "lateScans=as-fresh"),
                Rig("`information`, with fusim's additions", "information"),
                Rig("`default`", "default"),
            ])}

            Missed objects and false tracks are for a frame, identity switches for a drive.
            """;
    }

    public static string OnRig(SimulatedRun[] drives, TrackerOptions options)
    {
        Scores[] runs = [.. drives.Select(drive => Runner.Run(drive, new RunOptions { Tracker = options }).Scores)];
        (double missed, double spurious) =
            (runs.Average(s => (double)s.Missed / s.Frames), runs.Average(s => (double)s.FalseTracks / s.Frames));
        return FormattableString.Invariant($"{runs.Average(s => s.Gospa):F1} | {runs.Average(s => s.Rmse.Position):F2} | {missed:F1} | ")
            + FormattableString.Invariant($"{spurious:F1} | {runs.Average(s => s.IdSwitches):F0} | {runs.Average(s => s.Nees):F1}");
    }
}
