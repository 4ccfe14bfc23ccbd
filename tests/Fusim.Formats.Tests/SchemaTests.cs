using System.Text.Json.Nodes;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings;

namespace Fusim.Formats.Tests;

public class SchemaTests
{
    [Test]
    public void Schema_of_a_scenario_is_current() =>
        SchemaFile.AssertCurrent("scenario", JsonSchemas.Export(ScenarioFile.Type, "fusim scenario"));

    [Test]
    public void Schema_of_a_tracker_is_current() =>
        SchemaFile.AssertCurrent("tracker", JsonSchemas.Export(TrackerFile.Type, "fusim tracker"));

    [Test]
    public void Schema_of_a_program_is_current() =>
        SchemaFile.AssertCurrent("program", JsonSchemas.Export(Programs.ProgramFile.Type, "fusim tracker program"));

    [Test]
    public void Schema_of_a_rig_is_current() => SchemaFile.AssertCurrent("rig", JsonSchemas.Export(RigFile.Type, "fusim rig"));

    [Test]
    public void Schema_of_a_shared_rig_is_current() =>
        SchemaFile.AssertCurrent("shared-rig", JsonSchemas.Export(Settings.SharedRig.Type, "fusim rig, with the simulator's keys"));

    [Test]
    public void Schema_has_types_and_descriptions_but_no_code()
    {
        var sensor = JsonNode.Parse(JsonSchemas.Export(RigFile.Type, "rig"))!["properties"]!["sensors"]!["items"]!;
        var keys = sensor["properties"]!.AsObject();

        Assert.That(sensor["required"]!.AsArray().GetValues<string>(), Is.EqualTo(new[] { "id", "type", "rateHz" }));
        Assert.That((bool)sensor["additionalProperties"]!, Is.False);
        Assert.That((string?)keys["rateHz"]!["type"], Is.EqualTo("number"));
        Assert.That((string?)keys["rateHz"]!["description"], Is.EqualTo("Scans a second."));
        Assert.That(keys["type"]!["enum"]!.AsArray().GetValues<string>(), Does.Contain("lidar"));
        Assert.That(keys.ContainsKey("model"), Is.False);
    }
}
