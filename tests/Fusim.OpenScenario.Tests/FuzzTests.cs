using Fusim.Formats.Json;
using static Fusim.OpenScenario.Tests.Say;

namespace Fusim.OpenScenario.Tests;

/// <summary>Every mutant gives a scenario that the simulator takes, or a clean refusal.</summary>
[Category("Fuzz")]
internal sealed class FuzzTests : SketchTests
{
    [TestCase("child.xosc", "child.xosc")]
    [TestCase("cut-in.xosc", "cut-in.xosc")]
    [TestCase("child-variation.xosc", "child-variation.xosc")]
    public void Mutants_of_the_examples(string mutated, string played)
    {
        foreach (string name in Examples.Names)
            File.Copy(Repository.PathTo("scenarios", "openscenario", name), Sketch.Folder.PathTo(name));

        Fuzz.Run<InputException>(Sketch.Folder.PathTo(mutated), () => Use(played));
    }

    [TestCase("scenario.xosc")]
    [TestCase("road.xodr")]
    public void Mutants_of_routes_curves_and_junctions(string mutated)
    {
        string Control(int x, int time) => $"<ControlPoint time='{time}' weight='2'>{Position(World(x, time))}</ControlPoint>\n";
        string spiral = Streets.Road("4", 30, "<spiral curvStart='0' curvEnd='0.02'/>", y: 50, inside: """
            <objects>
              <object type="barrier" s="0" t="5" height="2" radius="1"><repeat s="0" length="20" distance="4" tStart="5" tEnd="6"/></object>
              <object type="building" s="9" t="9">
                <outline><cornerRoad s="1" t="8" height="3"/><cornerRoad s="9" t="8" height="3"/></outline>
              </object>
            </objects>
            """);
        string cubic = Streets.Road("5", 30, "<paramPoly3 aU='0' bU='30' cU='0' dU='0' aV='0' bV='0' cV='1' dV='0'/>", y: 90);
        Sketch.Road = Streets.Junction.Replace("</OpenDRIVE>", $"{spiral}{cubic}</OpenDRIVE>", StringComparison.Ordinal);
        Sketch.Ego =
            Teleport(Lane(-1, 90)) + Speed(10) + Private(Route(Lane(-1, 0), Lane(1, 50, "3")), "RoutingAction", "AssignRouteAction");
        Sketch.Other = Teleport("<RelativeLanePosition entityRef='Ego' dLane='0' ds='15'/>") + Private(
            "<LongitudinalDistanceAction entityRef='Ego' continuous='true' timeGap='1' freespace='true' coordinateSystem='road'/>",
            "LongitudinalAction");
        Sketch.Events = string.Join('\n',
            Event(Follow($"<Clothoid curvature='0.01' curvaturePrime='0.001' length='5'>{Position(Lane(-1, 5, "4"))}</Clothoid>"), At(0.5)),
            Event(Private("<SpeedProfileAction followingMode='follow'><DynamicConstraints maxAccelerationRate='3'/>"
                + "<SpeedProfileEntry time='1' speed='12'/></SpeedProfileAction>", "LongitudinalAction"), At(0.4), "profile"),
            Event(Follow(
                $"<Nurbs order='2'>{Control(0, 0)}{Control(9, 1)}{string.Concat("0011".Select(knot => $"<Knot value='{knot}'/>"))}</Nurbs>",
                "<Timing domainAbsoluteRelative='relative' scale='1' offset='0'/>"), InState("completeState"), "nurbs"));
        Sketch.Write();

        Fuzz.Run<InputException>(Sketch.Folder.PathTo(mutated), () => Use("scenario.xosc", 3));
    }

    [Test]
    public void Mutants_of_random_variations()
    {
        Sketch.Head = Declare(Parameter("A", "0"), Parameter("B", "0", "int"));
        Sketch.Write();
        string path = Sketch.Folder.Write("variation.xosc", """
            <OpenSCENARIO><ParameterValueDistribution><ScenarioFile filepath="scenario.xosc"/>
            <Stochastic numberOfTestRuns="3" randomSeed="1">
            <StochasticDistribution parameterName="A"><LogNormalDistribution expectedValue="2" variance="1">
            <Range lowerLimit="1" upperLimit="4"/></LogNormalDistribution></StochasticDistribution>
            <StochasticDistribution parameterName="B"><PoissonDistribution expectedValue="2"/></StochasticDistribution>
            </Stochastic></ParameterValueDistribution></OpenSCENARIO>
            """);

        Fuzz.Run<InputException>(path, () => Use("variation.xosc", 0.1));
    }

    private void Use(string name, double seconds = 7)
    {
        var file = new ScenarioOpener().Open(Sketch.Folder.PathTo(name));
        var scenario = file.Bind(new Override("duration", FormattableString.Invariant($"{seconds}")), new Override("permutation", "0"));
        Assert.That(Simulator.Run(scenario, 1).TrueEgo.Take(2).Count(), Is.EqualTo(2));
    }
}
