using Fusim.Simulation;

namespace Fusim.Experiments.Methods;

/// <summary>The timed claim of Lee et al.</summary>
internal sealed class LeeSpeedExperiment : IExperiment
{
    public string Name => "convergence-speed";

    public string Run(Folders folders)
    {
        Scenario scenario = folders.Scenario("drive-away");
        ScenarioSensor radar = scenario.Sensors.Single(sensor => sensor.Id == "radar");
        Registration.Sample[] samples = Registration.Samples(scenario.Drives(1)[0], radar);
        (string Name, string Paper, Registration.Method Method)[] methods =
        [
            ("projection and RLS", "40 | ", Registration.Projection(radar)),
            ("ICP, 4 points", "470 | 90.8%", Registration.Icp(4)),
            ("ICP, 50 points", "11,720 | 99.7%", Registration.Icp(50)),
            ("ICP, 100 points", "60,100 | ", Registration.Icp(100)),
        ];
        double sum = 0;
        double[] micros =
            Timing.Micros([.. methods.Select(item => (Action)(() => sum += item.Method(samples).Sum(estimate => estimate.Yaw)))]);
        string Row(int i) => $"{methods[i].Name} | {methods[i].Paper} | {micros[i] / samples.Length:F2} | "
            + (i == 0 ? "" : $"{100 * (1 - micros[0] / micros[i]):F2}%");
        return $"""
            # `convergence`: time against ICP

            Microseconds for one new estimate of the radar's mount in `drive-away`: medians on one thread, measured side by side. "Saved" is
            the share of ICP's time that projection and RLS save. Our ICP searches all points for the nearest, and uses MathNet's SVD.
            The accuracy of each is in [convergence](convergence.md).

            {Setup.Table("method | the paper, µs | saved | ours, µs | saved", Enumerable.Range(0, methods.Length).Select(Row))}
            """;
    }
}
