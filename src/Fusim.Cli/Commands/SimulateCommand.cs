using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

internal sealed class SimulateCommand : FusimCommand
{
    private readonly ScenarioFlags scenario;
    private readonly Option<string> folder;
    private readonly Option<string[]?> sensors;
    private readonly Option<string[]> set;

    public SimulateCommand()
        : base(
            "simulate",
            "Simulate a scenario, and write its recording and truth.",
            "fusim simulate turn --out out/drive",
            "fusim simulate my.json --out out/drive --seed 7 --set duration=60")
    {
        folder = AddOption(SharedOptions.OutFolder());
        sensors = AddOption(SharedOptions.Sensors());
        set = AddOption(SharedOptions.Set());
        scenario = new ScenarioFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var overrides = args.Overrides(set);
        if (overrides.FirstOrDefault(change => change.IsForTracker) is { } unexpected)
            throw new InputException($"--set {unexpected}", "simulate has no tracker. Give this to 'fusim track' or 'fusim run'.");
        var drive = scenario.Simulate(args, overrides, terminal);
        var recording = Tracking.Select(drive.Run.Recording, args.CommaList(sensors));

        string path = args.GetRequiredValue(folder);
        using var output = RunFolder.ForSimulation(path, drive.File.Inputs);
        var faults = drive.Run.Faults.Where(fault =>
            fault.Sensor == Simulation.InjectedFault.Ego || recording.Rig.Sensors.Any(sensor => sensor.Id == fault.Sensor));
        RecordingFolder.Write(output, drive.Run with { Recording = recording, Faults = [.. faults] });
        RunFolder.CommitRecording(output);

        var (scans, detections) = recording.Scans.Aggregate((0L, 0L), (sum, scan) => (sum.Item1 + 1, sum.Item2 + scan.Detections.Length));
        terminal.Line($"{drive.File.Name}: {drive.Scenario.Duration} s, seed {drive.Seed}, {detections} detections in {scans} scans");
        terminal.Line($"Wrote the recording to {path}");
        terminal.Result(new JsonObject
        {
            ["out"] = path,
            ["seed"] = drive.Seed,
            ["duration"] = drive.Scenario.Duration,
            ["scans"] = scans,
            ["detections"] = detections,
        });
        return ExitStatus.Done;
    }
}
