using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Settings;
using Fusim.Fusion;

namespace Fusim.Cli.Commands;

internal sealed class ListCommand : FusimCommand
{
    public ListCommand()
        : base("list", "Show the built-in scenarios, rigs and trackers.", "fusim list") => WritesNoFiles();

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var table = new Table("scenario", "seconds", "what happens");
        var scenarios = new JsonArray();
        foreach (string name in ScenarioFile.BuiltIn)
        {
            var scenario = ScenarioFile.OpenBuiltIn(name).Bind();
            table.Add(name, Table.Figure(scenario.Duration, 0), scenario.Description ?? "");
            scenarios.Add(new JsonObject
            {
                ["name"] = name,
                ["duration"] = scenario.Duration,
                ["sensors"] = new JsonArray([.. scenario.Sensors.Select(sensor => sensor.Id)]),
                ["description"] = scenario.Description,
            });
        }

        terminal.Show(table);
        terminal.Line();
        terminal.Line($"Rigs, for --rig: {string.Join(", ", SharedRig.BuiltIn)}");
        terminal.Line($"Trackers: {string.Join(", ", TrackerOptions.Names)}");
        terminal.Line($"As published, without fusim's additions: {string.Join(", ", TrackerLibrary.Papers)}");
        terminal.Line("Run one with 'fusim run NAME', or copy it out to edit with 'fusim init NAME'.");
        terminal.Result(new JsonObject
        {
            ["scenarios"] = scenarios,
            ["rigs"] = new JsonArray([.. SharedRig.BuiltIn]),
            ["trackers"] = new JsonArray([.. TrackerLibrary.Names]),
        });
        return ExitStatus.Done;
    }
}
