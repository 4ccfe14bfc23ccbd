using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Experiments.Methods;

/// <summary>Karle et al.: overtaking on an oval, with late scans.</summary>
internal sealed class KarleExperiment : IExperiment
{
    private const int Seeds = 8;
    private const double UsualNodeRateHz = 50;
    private const string Columns = "longitudinal, m | lateral, m | heading, ° | speed, m/s | precision | position RMSE, m";

    private static readonly double[] Ages = [0, 0.25, 0.5, 1, 2, 4, double.PositiveInfinity];

    public string Name => "racing-ekf";

    public string Run(Folders folders)
    {
        SimulatedRun[] drives = folders.Scenario("oval").Drives(Seeds, Race.RateHz);
        Race Vary(params string[] changes) => Run(drives, folders.Tracker("karle.json", changes));
        Race Mapped(string name) => Run(drives, folders.Tracker(name) with { DrivableArea = folders.Tracker("karle.json").DrivableArea });
        Race usual = Vary();
        string Row(string setting, string paper, Race race) => $"{setting} | {paper} | {race}";
        string[] Rows(string label, string key, string paper, params double[] values) =>
            [.. values.Select((value, i) => Row(string.Format(null, label, value), i == 0 ? paper : "", Vary($"{key}={value}")))];
        string Node(double rate, string paper) => Row($"node at {rate} Hz", paper, Run(drives, folders.Tracker("karle.json"), rate));
        string Buffer(double metres, string paper) =>
            Row($"buffers {metres} m", paper,
                Vary($"drivableArea.outerBuffer={metres}", $"drivableArea.innerBuffer={Math.Min(metres, 0.5)}"));
        string Only(string sensor, string paper) =>
            Row($"{sensor} only", paper, Run(drives, folders.Tracker("karle.json"), sensor: sensor));

        return $"""
            # `racing-ekf`: overtaking on an oval

            A simulation of the races in Karle et al. (2023): `oval` with `karle.json`, seeds 1 to {Seeds}. A residual is measured less
            predicted, as mean ± standard deviation over the matches of confirmed tracks; speed is the radar's range rate, and heading the
            centre line's less the track's. Precision is the paper's, over the whole drive: the times that the rival came into view and was
            tracked, over the ids given out. The paper had no truth; the RMSE is against ours, within {Race.Cutoff} m. Our copy of the
            paper lost its tables' figures, so what its text says stands beside ours. See
            [the method's page](../docs/methods/racing-ekf.md).

            ## Residuals and delay compensation

            `karle.json` is the paper's method, `racing-ekf-paper`, with the oval's map and the authors' radar noise, and each unnamed row
            changes one thing in it. The last four rows set that method beside `racing-ekf`, which has fusim's additions, both with the
            rig's noise.

            {Setup.Table($"tracker | the paper | {Columns}", [
                Row("`karle.json`", "position residuals below 0.1 m; low precision", usual),
                Row("scans taken as fresh", "not tried", Vary("lateScans=as-fresh")),
                Row("late scans dropped", "not tried", Vary("lateScans=drop")),
                Row("scans at their exact times", "snapping to ticks is negligible", Vary("scanTiming=exact")),
                Row("no ego low-pass", "not tried", Vary("egoLowPassSeconds=0")),
                Row("no drivable area", "not tried", Run(drives, folders.Tracker("karle.json") with { DrivableArea = null })),
                Row("`racing-ekf-paper`, with no map", "", Run(drives, folders.Tracker("racing-ekf-paper"))),
                Row("`racing-ekf`, with no map", "", Run(drives, folders.Tracker("racing-ekf"))),
                Row("`racing-ekf-paper`, with the map", "", Mapped("racing-ekf-paper")),
                Row("`racing-ekf`, with the map", "", Mapped("racing-ekf")),
            ], 2)}

            ## Residuals by track age

            The paper: the lateral and speed residuals fall as a track ages, and the longitudinal one stays volatile. Tentative tracks
            count here, those of clutter too.

            {Setup.Table("age, s | sensor | matches | longitudinal, m | lateral, m | speed, m/s", ByAge(usual), 2)}

            ## Sensitivity

            Each row changes one setting of `karle.json`, which has CTRV, a node at {UsualNodeRateHz} Hz, buffers of 1.5 m outside and 0.5 m
            inside, a match distance of 5 m, a counter limit of 25, a filter at 100 Hz and a merge distance of 5.1 m.

            {Setup.Table($"setting | the paper | {Columns}", [
                Row("CTRV", "chosen", usual),
                Row("CV", "lateral bias, lower precision", Vary("motion=cv")),
                Row("CTRA", "equal laterally, better longitudinally", Vary("motion=ctra")),
                Node(10, "no gain above a certain rate"), Node(20, ""), Node(100, ""),
                Buffer(0, "precision 15% lower"), Buffer(0.75, ""),
                .. Rows("match distance {0} m", "matchDistance", "smaller residuals, far lower precision", 1, 2),
                .. Rows("match distance {0} m", "matchDistance", "higher precision", 7),
                .. Rows("counter limit {0}", "lifecycle.counterLimit", "lower precision", 6, 12),
                .. Rows("counter limit {0}", "lifecycle.counterLimit", "the same precision", 37),
                .. Rows("filter at {0} Hz", "filterRateHz", "larger residuals", 10, 50),
                .. Rows("filter at {0} Hz", "filterRateHz", "slightly smaller residuals", 200),
                .. Rows("merge distance {0} m", "mergeDistance", "lower precision", 1.7, 3.4),
                .. Rows("merge distance {0} m", "mergeDistance", "higher precision", 7.2),
                Only("lidar", "smaller residuals, higher precision"), Only("radar", "larger residuals, precision 36% lower"),
            ], 2)}
            """;
    }

    public static Race Run(SimulatedRun[] drives, TrackerOptions options, double nodeRateHz = UsualNodeRateHz, string? sensor = null)
    {
        var race = new Race();
        foreach (SimulatedRun drive in drives)
            race.Add(ThroughNode(drive.Recording.Only(sensor is null ? null : [sensor]), nodeRateHz), drive.Truth, options);
        return race;
    }

    // The paper's tracker wakes at a fixed rate and then reads the latest list of each sensor.
    private static Recording ThroughNode(Recording recording, double rateHz)
    {
        long period = (long)(1e9 / rateHz);
        var read = recording.Scans
            .Select(scan => scan with { Arrival = new Timestamp((scan.Arrival.Nanoseconds + period - 1) / period * period) })
            .GroupBy(scan => (scan.Arrival, scan.Sensor), (_, lists) => lists.Last());
        return recording with { Scans = [.. read.OrderBy(scan => (scan.Arrival, scan.Time))] };
    }

    private static IEnumerable<string> ByAge(Race race) =>
        from sensor in race.Residuals.Select(residual => residual.Sensor).Distinct().Order()
        from bin in Ages.Zip(Ages.Skip(1))
        let within = race.Residuals.FindAll(r => r.Sensor == sensor && r.Age > bin.First && r.Age <= bin.Second)
        select $"{(double.IsFinite(bin.Second) ? $"{bin.First} to {bin.Second}" : $"over {bin.First}")} | {sensor} | {within.Count} | "
            + $"{Race.Spread(within.Select(r => r.Along))} | {Race.Spread(within.Select(r => r.Across))} | "
            + $"{Race.Spread(within.Select(r => r.Speed))}";
}
