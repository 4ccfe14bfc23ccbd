using Fusim.OpenScenario.Parameters;
using Fusim.OpenScenario.Xml;
using static Fusim.OpenScenario.Tests.Say;

namespace Fusim.OpenScenario.Tests;

internal sealed class ParameterTests : SketchTests
{
    private const string UpTo20 = "<ConstraintGroup><ValueConstraint rule='lessOrEqual' value='20'/></ConstraintGroup>";

    [TestCase("1 + 2 * 3 - 8 / 4 / 2", "6")]
    [TestCase("-$a * -(1 + 1)", "5")]
    [TestCase("2 - -1e-1", "2.1")]
    [TestCase("-7 % 4", "-3")]
    [TestCase("round($a) + floor(-$a) + ceil(0.1)", "1")]
    [TestCase("pow(2, 3) + sqrt(16) + max(1, abs(-2)) + min(0, sign(-3))", "13")]
    [TestCase("round(acos(cos(pi / 3)) * 180 / pi)", "60")]
    [TestCase("not false and false or true", "true")]
    [TestCase("not (true or false)", "false")]
    [TestCase("$a >= 2.5 and $a != 3", "true")]
    [TestCase("lane_ + $a", "lane_2.5")]
    public void An_expression_has_its_value(string text, string value) => Assert.That(Evaluate(text), Is.EqualTo(value));

    [TestCase("1 / 0", "no finite value")]
    [TestCase("sqrt(-1)", "no finite value")]
    [TestCase("a * 2", "with a $")]
    [TestCase("2 ^ 3", "cannot be read from '^ 3'")]
    [TestCase("(1,5)", "decimal point")]
    [TestCase("(1", "ends too soon")]
    [TestCase("exp(1)", "no function")]
    public void A_bad_expression_is_refused(string text, string problem) =>
        Assert.That(() => Evaluate(text), Throws.TypeOf<InputException>().With.Message.Contains(problem));

    [Test]
    public void Brackets_have_a_limit() => Assert.That(
        () => Evaluate($"{new string('(', 4000)}1{new string(')', 4000)}"),
        Throws.TypeOf<InputException>().With.Message.Contains("64 deep"));

    [Test]
    public void A_given_value_reaches_the_parameters_that_derive_from_it()
    {
        Sketch.Head = Declare(Parameter("Kph", "36"), Parameter("Speed", "${$Kph / 3.6}"));
        Sketch.Other = Teleport(Lane(-2, 150)) + Speed("$Speed");

        Assert.That(Sketch.Play(Given("Kph", "72")).Targets[0].Waypoints![^1].X, Is.EqualTo(350).Within(1e-6));
    }

    [TestCase("Sped", "5", "Did you mean 'Speed'?")]
    [TestCase("Speed", "fast", "declared as double")]
    [TestCase("Speed", "25", "line 3: <ParameterDeclaration>: Speed is '25'. Its constraints need it lessOrEqual 20.")]
    public void A_bad_value_is_refused(string name, string value, string problem)
    {
        Sketch.Head = Declare(Parameter("Speed", "10", inside: UpTo20));

        Assert.That(() => Sketch.Play(Given(name, value)), Throws.TypeOf<InputException>().With.Message.Contains(problem));
    }

    [Test]
    public void A_catalog_entry_takes_its_assignments_through_a_Windows_path()
    {
        string entry =
            Vehicle("lorry", Declare(Parameter("Length", "8"))).Replace("length=\"4\"", "length=\"$Length\"", StringComparison.Ordinal);
        Sketch.Folder.Write("Catalogs/Cars/cars.xosc", $"<OpenSCENARIO><Catalog name='cars'>{entry}</Catalog></OpenSCENARIO>");
        Sketch.Head = Declare(Parameter("Length", "6")) + Location("Vehicle", @".\catalogs\cars\");
        Sketch.Entities = Car("Ego") + """
            <ScenarioObject name="Other"><CatalogReference catalogName="cars" entryName="lorry">
              <ParameterAssignments><ParameterAssignment parameterRef="Length" value="${2 * $Length}"/></ParameterAssignments>
            </CatalogReference></ScenarioObject>
            """;

        Assert.That(Sketch.Play().Targets[0].Length, Is.EqualTo(12));
    }

    [Test]
    public void Catalog_entries_in_a_circle_are_refused()
    {
        const string OnItself = "<TrajectoryPosition s='0'><TrajectoryRef><CatalogReference catalogName='c' entryName='t'/>"
            + "</TrajectoryRef></TrajectoryPosition>";
        string vertex = $"<Vertex>{Position(OnItself)}</Vertex>";
        Sketch.Folder.Write("c/c.xosc", "<OpenSCENARIO><Catalog name='c'><Trajectory name='t'><Shape>"
            + $"<Polyline>{vertex}{vertex}</Polyline></Shape></Trajectory></Catalog></OpenSCENARIO>");
        (Sketch.Head, Sketch.Other) = (Location("Trajectory", "c"), Teleport(OnItself));

        Assert.That(Sketch.Refusal().Message, Does.Contain("c.xosc, line 1").And.Contain("in a circle"));
    }

    [Test]
    public void The_last_distribution_varies_fastest_and_a_range_keeps_its_end()
    {
        var file = Vary($"""
            <Deterministic>
              <DeterministicMultiParameterDistribution><ValueSetDistribution>
                <ParameterValueSet><ParameterAssignment parameterRef="B" value="1"/></ParameterValueSet>
                <ParameterValueSet><ParameterAssignment parameterRef="B" value="2"/></ParameterValueSet>
              </ValueSetDistribution></DeterministicMultiParameterDistribution>
              {Range("A", "1.1", "1.5", "0.2")}
            </Deterministic>
            """);

        Assert.That(
            Values(file, "B").Zip(Values(file, "A"), (b, a) => $"{b} {a}"),
            Is.EqualTo(["1 1.1", "1 1.3", "1 1.5", "2 1.1", "2 1.3", "2 1.5"]));
    }

    [Test]
    public void Too_many_permutations_are_refused_before_any_is_made() => Assert.That(
        () => Vary($"<Deterministic>{Range("A", "0", "1", "0.0001")}{Range("B", "0", "1000", "1")}</Deterministic>"),
        Throws.TypeOf<InputException>().With.Message.Contains("over the limit of 1,000,000"));

    // A half-normal has the mean √(2 / π) and the variance 1 - 2 / π.
    [TestCase("<UniformDistribution><Range lowerLimit='2' upperLimit='8'/></UniformDistribution>", 5, 3)]
    [TestCase("<NormalDistribution expectedValue='5' variance='4'/>", 5, 4)]
    [TestCase(
        "<NormalDistribution expectedValue='0' variance='1'><Range lowerLimit='0' upperLimit='99'/></NormalDistribution>", 0.798, 0.363)]
    [TestCase("<LogNormalDistribution expectedValue='5' variance='2'/>", 5, 2)]
    [TestCase("<PoissonDistribution expectedValue='3'/>", 3, 3)]
    [TestCase(
        "<ProbabilityDistributionSet><Element value='0' weight='3'/><Element value='4' weight='1'/></ProbabilityDistributionSet>", 1, 3)]
    [TestCase("<Histogram><Bin weight='1'><Range lowerLimit='0' upperLimit='2'/></Bin><Bin weight='2'>"
        + "<Range lowerLimit='2' upperLimit='6'/></Bin></Histogram>", 3, 3)]
    public void Draws_have_the_mean_and_variance_of_their_distribution_and_repeat(string distribution, double mean, double variance)
    {
        string text = "<Stochastic numberOfTestRuns='1000' randomSeed='7'>"
            + $"<StochasticDistribution parameterName='A'>{distribution}</StochasticDistribution></Stochastic>";
        double[] draws = [.. Values(Vary(text), "A").Select(Reference.PublishedSuites.Number)];

        Assert.That(draws.Average(), Is.EqualTo(mean).Within(1).Percent);
        Assert.That(draws.Average(draw => (draw - mean) * (draw - mean)), Is.EqualTo(variance).Within(4).Percent);
        Assert.That(Values(Vary(text), "A").Select(Reference.PublishedSuites.Number), Is.EqualTo(draws));
    }

    private static string Evaluate(string text) => Expression.Evaluate(text, _ => "2.5", new Element("Test", "test.xosc", 1, []));

    private static PlayOptions Given(string name, string value) => new() { Parameters = new Dictionary<string, string> { [name] = value } };

    private static string Location(string kind, string path) =>
        $"<CatalogLocations><{kind}Catalog><Directory path='{path}'/></{kind}Catalog></CatalogLocations>";

    private static string Range(string name, string low, string high, string step) =>
        $"<DeterministicSingleParameterDistribution parameterName='{name}'><DistributionRange stepWidth='{step}'>"
        + $"<Range lowerLimit='{low}' upperLimit='{high}'/></DistributionRange></DeterministicSingleParameterDistribution>";

    private static List<string> Values(OpenScenarioFile file, string name) =>
        [.. Enumerable.Range(0, file.Permutations).Select(number => file.ScopeOf(new() { Permutation = number }).Declared[name])];

    private OpenScenarioFile Vary(string distribution)
    {
        Sketch.Head = Declare(Parameter("A", "0"), Parameter("B", "0", "int"));
        Sketch.Write();
        return OpenScenarioFile.Open(Sketch.Folder.Write(
            "variation.xosc",
            "<OpenSCENARIO><ParameterValueDistribution>"
            + $"<ScenarioFile filepath='scenario.xosc'/>{distribution}</ParameterValueDistribution></OpenSCENARIO>"));
    }
}
