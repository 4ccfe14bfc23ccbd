using Fusim.OpenScenario.Motion;
using Fusim.OpenScenario.Parameters;
using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Tests.Reference;

/// <summary>The public suites against what esmini plays. results/openscenario.md explains each exception.</summary>
[Category("Reference")]
internal sealed class PublishedSuiteTests
{
    private static PublishedSuites Suites => new(Repository.Reference("data", "openscenario"));

    [TestCase("ncap")]
    [TestCase("alks")]
    [TestCase("esmini")]
    public void Every_entity_keeps_to_the_expected_path(string suite)
    {
        var deviations = Suites.Table("index.csv").Where(row => row["suite"] == suite).SelectMany(row => Suites.Compare(row)).ToList();
        var strays = deviations.Where(one => (one.Metres > 0.3 || one.Degrees > 2) && PublishedSuites.KnownDifference(one) is null);

        Assert.That(deviations, Is.Not.Empty);
        Assert.That(strays.Select(one => $"{one.Row["expected"]} {one.Entity}: {one.Metres:0.00} m, {one.Degrees:0.0} deg"), Is.Empty);
        Assert.That(deviations.Select(one => one.Seconds), Has.All.InRange(-0.1, 0.1));
    }

    [Test]
    public void Where_esmini_jumps_the_arrival_is_the_same()
    {
        var rows = Suites.Table("index.csv").FindAll(row => row["scenario"].Contains("CCFhol", StringComparison.Ordinal));

        Assert.That(rows.SelectMany(row => Suites.Compare(row, from: 7.8)).Select(one => one.Metres), Is.Not.Empty.And.All.LessThan(0.3));
    }

    [Test]
    public void The_ALKS_pedestrian_agrees_until_esmini_lets_it_slide()
    {
        var row = Suites.Table("index.csv").Single(one => one["scenario"].Contains("4_2_3", StringComparison.Ordinal));

        Assert.That(Suites.Compare(row, until: 33).Select(one => one.Metres), Has.All.LessThan(0.3));
    }

    [Test]
    public void The_pedestrian_whom_esmini_stalls_is_at_its_target_when_the_ego_is()
    {
        var file =
            OpenScenarioFile.Open(Suites.PathTo("ncap/OpenSCENARIO/NCAP/AEB_VRU_2023/Variations/NCAP_AEB_VRU_CPTAfo-50_10kph_2023.xosc"));
        double Value(string name) => PublishedSuites.Number(file.ScopeOf(new()).Declared[name]);
        var walk = ActorPaths.AsWritten(file.Play().Targets[0], 0);
        var arrival = walk.At(Value("_Ego_syncS") / Value("_Ego_speed"));

        Assert.That((arrival.Position - walk.At(0).Position).Length, Is.EqualTo(Value("_VRU_syncS")).Within(0.01));
        Assert.That(arrival.Speed, Is.EqualTo(Value("_VRU_finalSpeed")).Within(0.01));
    }

    [Test]
    public void The_parked_cars_of_CBFA_end_where_the_cyclists_steady_state_begins()
    {
        var scenario = OpenScenarioFile.Open(Suites.PathTo("ncap/OpenSCENARIO/NCAP/CA-FC_2026/CBFA.xosc")).Play();
        double nearestEnd = scenario.Targets.Skip(1).Min(car => car.Waypoints![0].Y - (car.Length!.Value / 2));

        // The ego's lane is at y = -1.75, and the file's VRU_steadyStateDist is 22 m.
        Assert.That(nearestEnd, Is.EqualTo(22 - 1.75).Within(0.01));
    }

    [Test]
    public void Lane_centres_are_within_a_centimetre() =>
        Assert.That(Suites.CompareLanes().Select(road => road.Metres).ToList(), Has.Count.GreaterThan(30).And.All.LessThan(0.01));

    [Test]
    public void Permutations_have_the_expected_counts_and_values()
    {
        var files = new FileCache();
        OpenScenarioFile Open(Dictionary<string, string> row) => new(Suites.PathTo(row["variation"]), files);
        foreach (var row in Suites.Table("variations.csv"))
            Assert.That(Open(row).Permutations, Is.EqualTo(PublishedSuites.Number(row["permutations"])), row["variation"]);
        foreach (var rows in Suites.Table("ncap/expected/parameters.csv").GroupBy(row => row["expected"]))
        {
            var values = Open(rows.First()).Variation![(int)PublishedSuites.Number(rows.First()["permutation"])]
                .ToDictionary(one => one.Name, one => one.Value);
            Assert.That(rows.Where(row => !Rule.EqualTo.Holds(values[row["parameter"]], row["value"])), Is.Empty);
        }
    }

    [Test]
    public void The_last_permutation_of_each_NCAP_file_reaches_its_collision()
    {
        var files = new FileCache();
        foreach (var row in Suites.Table("variations.csv").Where(row => row["suite"] == "ncap"))
        {
            var file = new OpenScenarioFile(Suites.PathTo(row["variation"]), files);
            var scenario = file.Play(new() { Permutation = file.Permutations - 1 });
            var (ego, target) = (Boxes(scenario.Ego!, scenario.Ego!.Centre!.X), Boxes(scenario.Targets[0], 0));
            Assert.That(
                Enumerable.Range(0, (int)(scenario.Duration * 50)).Any(i => ego(i / 50.0).Touches(target(i / 50.0))), row["variation"]);
        }
    }

    [Test]
    public void Each_of_esminis_examples_runs_or_is_refused_by_file_and_line()
    {
        var refused = new List<string>();
        string[] paths = Directory.GetFiles(Suites.PathTo("esmini/resources/xosc"), "*.xosc");
        foreach (string path in paths)
        {
            try
            {
                new ScenarioOpener().Open(path).Bind(new Formats.Json.Override("permutation", "0"));
            }
            catch (InputException error) when (error.Line is not null)
            {
                refused.Add(error.Message);
            }
        }

        Assert.That(refused, Has.Count.LessThanOrEqualTo(8).And.All.Matches("is not played|not well-formed"));
    }

    private static Func<double, Box> Boxes(Actor actor, double centre)
    {
        var path = ActorPaths.AsWritten(actor, 0);
        return time => new(
            path.At(time).Position + (path.At(time).Heading * centre), path.At(time).Heading, actor.Length!.Value, actor.Width!.Value);
    }
}
