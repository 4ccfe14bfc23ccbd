using System.CommandLine;
using Fusim.Cli.Frame;
using Fusim.Cli.Views;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Formats.Settings;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.OpenScenario;
using Fusim.Reports.Coverage;
using Fusim.Simulation;

namespace Fusim.Cli.Commands;

internal sealed class CoverageCommand : FusimCommand
{
    private readonly Argument<string> source;
    private readonly Option<string?> page;
    private readonly Option<double> reach;
    private readonly Option<EgoBox?> egoBox;
    private readonly Option<bool> standing;
    private readonly Option<string[]?> sensors;
    private readonly Option<string[]> set;

    public CoverageCommand()
        : base(
            "coverage",
            "Map where each sensor of a rig sees, where they overlap, and the blind spots.",
            "fusim coverage five-sensors",
            "fusim coverage my-rig.json --out out/my-rig.html --sensors camera,radar --set sensors.radar.fov.azimuthDeg=120")
    {
        source = AddArgument<string>("RIG", "A rig or a scenario: a file, or a name from 'fusim list'.");
        page = AddOption(
            new Option<string?>("--out", "-o") { Description = "The page to write; out/NAME-coverage.html if absent.", HelpName = "FILE" });
        reach = AddOption(
            SharedOptions.Number("--reach", "METRES", "How far to look; the longest range if absent.", 0, 1, 1e5).WithoutDefault());
        egoBox = AddOption(SceneFlags.EgoBox());
        standing = AddOption(new Option<bool>("--standing") { Description = "The rig is on a pole: draw no vehicle." });
        sensors = AddOption(SharedOptions.Sensors());
        set = AddOption(SharedOptions.Set());
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var rig = Open(args.GetRequiredValue(source), args.Overrides(set));
        foreach (string warning in RigFile.Warnings(rig.Sensors, simulated: true))
            terminal.Warn($"{rig.Name}: {warning}");
        var chosen = Tracking.Select(new Recording(new Rig { Sensors = rig.Sensors }, [], []), args.CommaList(sensors)).Rig.Sensors;
        var coverage = new RigCoverage(chosen, args.GetValue(standing) ? null : args.GetValue(egoBox) ?? rig.Box, args.Given(reach));
        string path = args.GetValue(page) ?? Path.Combine("out", $"{PlainText.FileName(rig.Name)}-coverage.html");
        OutputFile.Write(path, new CoveragePage(rig.Name, rig.Description, coverage).Write, rig.Inputs);

        CoverageView.Show(coverage, terminal);
        terminal.Line();
        terminal.Line($"See the map in {path}");
        terminal.Result(CoverageView.ToDocument(coverage, path));
        return ExitStatus.Done;
    }

    private static Subject Open(string name, Override[] changes)
    {
        bool isScenario = File.Exists(name)
            ? ScenarioOpener.IsOpenScenario(name) || FileKind.Scenario.IsAt(name)
            : Spelling.Find(name, ScenarioFile.BuiltIn) is not null;
        if (isScenario)
        {
            var file = new ScenarioOpener().Open(name);
            var scenario = file.Bind(changes);
            var box = scenario.Ego is { } ego ? EgoBox.Of(ego) : null;
            return new(file.Name, scenario.Description, scenario.Sensors, box, [.. file.Inputs]);
        }

        var shared = SharedRig.Open(name);
        var rig = shared.Bind(changes);
        return new(shared.Name, rig.Description, rig.Sensors, rig.Standing ? null : EgoBox.Car, shared.FilePath is { } path ? [path] : []);
    }

    private sealed record Subject(string Name, string? Description, IReadOnlyList<Sensor> Sensors, EgoBox? Box, string[] Inputs);
}
