using Fusim.Simulation.Paths;

namespace Fusim.OpenScenario.Tests;

/// <summary>A small scenario to vary: two cars of 4 x 2 m, Ego and Other, whose reference points are their centres.</summary>
internal sealed class Sketch : IDisposable
{
    public TempFolder Folder { get; } = new();

    public string Road { get; set; } = Streets.File(Streets.Road("1", 1000));

    public int Minor { get; set; } = 3;

    /// <summary>Declarations of parameters and variables, and catalog locations.</summary>
    public string Head { get; set; } = "";

    public string Entities { get; set; } = Say.Car("Ego") + Say.Car("Other");

    public string Globals { get; set; } = "";

    public string Ego { get; set; } = Say.Teleport(Say.Lane(-1, 100)) + Say.Speed(10);

    public string Other { get; set; } = Say.Teleport(Say.Lane(-2, 150)) + Say.Speed(10);

    /// <summary>Of one manoeuvre, whose actor is Other.</summary>
    public string Events { get; set; } = "";

    /// <summary>What follows the act's manoeuvre group, such as its triggers.</summary>
    public string ActTail { get; set; } = "";

    public string Stop { get; set; } = Say.At(10);

    public List<string> Warnings { get; } = [];

    public string Text => $"""
        <OpenSCENARIO>
          <FileHeader revMajor="1" revMinor="{Minor}"/>
          {Head}
          <RoadNetwork><LogicFile filepath="road.xodr"/></RoadNetwork>
          <Entities>{Entities}</Entities>
          <Storyboard>
            <Init><Actions>{Globals}<Private entityRef="Ego">{Ego}</Private><Private entityRef="Other">{Other}</Private></Actions></Init>
            <Story name="story"><Act name="act"><ManeuverGroup name="group" maximumExecutionCount="1">
              <Actors selectTriggeringEntities="false"><EntityRef entityRef="Other"/></Actors>
              <Maneuver name="maneuver">{Events}</Maneuver>
            </ManeuverGroup>{ActTail}</Act></Story>
            <StopTrigger><ConditionGroup>{Stop}</ConditionGroup></StopTrigger>
          </Storyboard>
        </OpenSCENARIO>
        """;

    public string Write()
    {
        Folder.Write("road.xodr", Road);
        return Folder.Write("scenario.xosc", Text);
    }

    public Scenario Play(PlayOptions? options = null) =>
        OpenScenarioFile.Open(Write()).Play((options ?? new()) with { Warn = Warnings.Add });

    /// <summary>The path of Other, as the simulator follows it.</summary>
    public IPath Path() => ActorPaths.AsWritten(Play().Targets[0], 0);

    public InputException Refusal() => Assert.Throws<InputException>(() => Play())!;

    public void Dispose() => Folder.Dispose();
}

internal abstract class SketchTests
{
    protected Sketch Sketch { get; private set; } = null!;

    [SetUp]
    public void MakeSketch() => Sketch = new();

    [TearDown]
    public void DropSketch() => Sketch.Dispose();

    protected static void AssertAt(IPath path, double time, double x, double y, double tolerance = 0.005) =>
        Assert.That(
            (path.At(time).Position - new Vec(x, y)).Length, Is.LessThan(tolerance), $"At {time} s it is at {path.At(time).Position}.");

    protected static double Degrees(IPath path, double time) => double.RadiansToDegrees(path.At(time).Heading.Angle);
}
