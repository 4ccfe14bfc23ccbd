namespace Fusim.Cli.Tests;

/// <summary>The commands on the example OpenSCENARIO files.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class OpenScenarioTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string ChildFile => folder.PathTo("xosc", "child.xosc");

    private string Variation => folder.PathTo("xosc", "child-variation.xosc");

    private string Out => folder.PathTo("out");

    [SetUp]
    public void WriteExamples() => Cli.Ok("init", "openscenario", "--out", folder.PathTo("xosc"));

    public void Dispose() => folder.Dispose();

    [Test]
    public void A_permutation_its_parameters_and_its_import_are_one_drive()
    {
        string imported = folder.PathTo("child.json");
        Cli.Ok("import", "xosc", Variation, "--permutation", "5", "--rig", "camera-radar", "--out", imported);
        string Detections(params string[] args)
        {
            Cli.Ok(["simulate", .. args, "--out", Out]);
            return File.ReadAllText(Path.Combine(Out, "detections.csv"));
        }

        string expected = Detections(ChildFile, "--param", "ChildKph=10", "--param", "EgoKph=60", "--rig", "camera-radar");

        Assert.That(Detections(Variation, "--permutation", "5", "--rig", "camera-radar"), Is.EqualTo(expected));
        Assert.That(Detections(imported), Is.EqualTo(expected));
        Assert.That(Detections(ChildFile, "--rig", "camera-radar"), Is.Not.EqualTo(expected));
    }

    [Test]
    public void A_run_names_the_entities_takes_changes_and_draws_the_road()
    {
        var metrics = Cli.Ok("run", ChildFile, "--set", "targets.Van.height=0.2", "--out", Out, "--json").Json;

        // A child behind a van that is only 20 cm high is seen long before the last two seconds.
        Assert.That((double)metrics["targets"]!["Child"]!["ttcAtTrack"]!, Is.GreaterThan(2));
        Assert.That((double)metrics["targets"]!["Child"]!["closestApproach"]!, Is.Zero);
        Assert.That(File.ReadAllText(Path.Combine(Out, "run.json")), Does.Contain("solid-line").And.Contain("obstacle"));
    }

    [Test]
    public void A_study_runs_each_permutation_with_its_parameters_as_columns()
    {
        Cli.Ok("study", Variation, "--rig", "front-camera", "--out", Out);

        Assert.That(
            Rows("permutation", "ChildKph", "EgoKph"), Is.EqualTo(["0 5 20", "1 5 40", "2 5 60", "3 10 20", "4 10 40", "5 10 60"]));
        Assert.That(Rows("conflict.ttcAtTrack"), Is.EqualTo(Rows("targets.Child.ttcAtTrack")).And.None.Empty);
    }

    [Test]
    public void A_target_that_no_sensor_sees_is_still_the_conflict()
    {
        // A camera that looks half to the right sees the van go by, and has not seen the child by the time of the contact.
        Cli.Ok("study", ChildFile, "--rig", "front-camera", "--set", "sensors.0.mount.yawDeg=-55", "--set", "duration=5.7", "--out", Out);

        Assert.That(Rows("conflict.closestApproach", "conflict.ttcAtTrack", "targets.Child.closestApproach"), Is.EqualTo(["0  "]));
        Assert.That(Rows("targets.Van.closestApproach"), Has.None.Empty);
    }

    [Test]
    public void A_folder_is_one_study_that_leaves_out_what_breaks_a_constraint()
    {
        folder.Write("xosc/fast.xosc", File.ReadAllText(Variation).Replace("\"60\"", "\"100\"", StringComparison.Ordinal));
        var result = Cli.Ok("study", folder.PathTo("xosc") + Path.DirectorySeparatorChar, "--set", "duration=1", "--out", Out);

        Assert.That(result.Error, Does.Contain("2 of 10 permutations break a constraint"));
        Assert.That(
            Rows("scenario", "permutation", "EgoKph"), Has.Count.EqualTo(14).And.Contain("fast 8 80").And.Not.Contain("fast 4 100"));
    }

    [Test]
    public void A_random_variation_gives_the_runs_and_ranks_its_parameters()
    {
        string path = folder.Write("xosc/random.xosc", """
            <OpenSCENARIO><ParameterValueDistribution><ScenarioFile filepath="child.xosc"/>
              <Stochastic numberOfTestRuns="30" randomSeed="3">
                <StochasticDistribution parameterName="Lux">
                  <UniformDistribution><Range lowerLimit="1000" upperLimit="9000"/></UniformDistribution>
                </StochasticDistribution>
                <StochasticDistribution parameterName="ChildKph">
                  <UniformDistribution><Range lowerLimit="4" upperLimit="12"/></UniformDistribution>
                </StochasticDistribution>
              </Stochastic>
            </ParameterValueDistribution></OpenSCENARIO>
            """);
        var summary = Cli.Ok("study", path, "--rig", "camera-radar", "--out", Out, "--json").Json;

        Assert.That(Rows("ChildKph"), Has.Count.EqualTo(30).And.Unique);
        Assert.That((string?)summary["sensitivity"]![0]!["parameter"], Is.EqualTo("ChildKph"));

        // The runs that are kept were made with other values, though the first draw may well be the same.
        File.WriteAllText(path, File.ReadAllText(path).Replace("9000", "8000", StringComparison.Ordinal));
        Assert.That(Cli.Refused("study", path, "--rig", "camera-radar", "--out", Out), Does.Contain("--restart"));
    }

    [Test]
    public void A_study_file_sweeps_a_parameter_and_sets_requirements_by_permutation()
    {
        string study = folder.Write("study.json", """
            { "scenario": "xosc/child-variation.xosc", "runs": 1, "rigs": ["front-camera"], "sweep": { "parameters.Lux": [1, 50000] },
              "requirements": [{ "metric": "conflict.ttcAtTrack", "atLeast": 0.1, "where": { "EgoKph": 40 } }] }
            """);
        var summary = Cli.Run("study", study, "--out", Out, "--json").Json;

        Assert.That(Rows("parameters.Lux", "EgoKph"), Has.Count.EqualTo(12).And.Contain("1 60"));
        Assert.That(summary["requirements"]!.AsArray(), Has.Count.EqualTo(4));
    }

    [Test]
    public void Check_finds_the_scenarios_of_a_folder_and_notices_a_change()
    {
        string suite = folder.PathTo("xosc");
        Cli.Ok("check", suite, "--accept");

        Assert.That(Cli.Ok("check", suite).Error, Is.Empty);
        Assert.That(Cli.Run("check", ChildFile, "--param", "ChildKph=9").Status, Is.EqualTo(1));
    }

    [TestCase("run VARIATION", "Choose one with --permutation")]
    [TestCase("run VARIATION --permutation 6", "from 0 to 5")]
    [TestCase("run VARIATION --permutation last", "give a whole number")]
    [TestCase("run CHILD --permutation 1", "no variation file")]
    [TestCase("run CHILD --param EgoKhp=30", "Did you mean 'EgoKph'?")]
    [TestCase("run CHILD --param EgoKph", "NAME=VALUE")]
    [TestCase("run CHILD --ego Lorry", "Choose from: Ego, Van, Child")]
    [TestCase("run turn --param a=1", "this is for an OpenSCENARIO file")]
    [TestCase("study VARIATION --param EgoKph=30", "it varies EgoKph")]
    public void A_wrong_choice_is_refused_with_its_cure(string line, string cure)
    {
        var words = line.Split(' ').Select(word => word switch { "CHILD" => ChildFile, "VARIATION" => Variation, _ => word });

        Assert.That(Cli.Refused([.. words, "--out", Out]), Does.Contain(cure));
    }

    private List<string> Rows(params string[] columns)
    {
        string[][] lines = [.. File.ReadLines(Path.Combine(Out, "runs.csv")).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => string.Join(' ', columns.Select(column => cells[Array.IndexOf(lines[0], column)])))];
    }

    [Test]
    public void Its_coverage_is_that_of_its_import()
    {
        string imported = folder.PathTo("child.json");
        Cli.Ok("import", "xosc", ChildFile, "--out", imported);
        string Coverage(string file) => Cli.Ok("coverage", file, "--out", folder.PathTo("map.html"), "--json").Json.ToJsonString();

        Assert.That(Coverage(ChildFile), Is.EqualTo(Coverage(imported)));
    }
}
