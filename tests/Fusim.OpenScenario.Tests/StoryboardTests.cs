using static Fusim.OpenScenario.Tests.Say;

namespace Fusim.OpenScenario.Tests;

/// <summary>Each condition is tried as the stop trigger, so the scenario's duration tells when it first held.</summary>
internal sealed class StoryboardTests : SketchTests
{
    private const string Closing = "entityRef='Other' rule='lessThan'";

    // Ego, at 20 m/s, closes on Other, at 10 m/s, which starts 50 m ahead in the same lane.
    [TestCase($"<RelativeDistanceCondition {Closing} value='20' freespace='false' relativeDistanceType='longitudinal'/>", 3)]
    [TestCase($"<RelativeDistanceCondition {Closing} value='20' freespace='true' relativeDistanceType='euclidianDistance'/>", 2.6)]
    [TestCase($"<RelativeDistanceCondition {Closing} value='20' freespace='true' relativeDistanceType='longitudinal' "
        + "coordinateSystem='lane'/>", 2.6)]
    [TestCase($"<TimeHeadwayCondition {Closing} value='1' freespace='false' alongRoute='true'/>", 3)]
    [TestCase("<TimeToCollisionCondition rule='lessThan' value='2' freespace='true'><TimeToCollisionConditionTarget>"
        + "<EntityRef entityRef='Other'/></TimeToCollisionConditionTarget></TimeToCollisionCondition>", 2.6)]
    [TestCase("<CollisionCondition><EntityRef entityRef='Other'/></CollisionCondition>", 4.6)]
    [TestCase("<CollisionCondition><ByType type='vehicle'/></CollisionCondition>", 4.6)]
    [TestCase("<TraveledDistanceCondition value='70'/>", 3.5)]
    [TestCase("<ReachPositionCondition tolerance='5'><Position><WorldPosition x='204' y='1'/></Position></ReachPositionCondition>", 5)]
    [TestCase("<DistanceCondition rule='lessThan' value='8' freespace='true'><Position><WorldPosition x='210' y='-2'/></Position>"
        + "</DistanceCondition>", 5)]
    [TestCase("<RelativeClearanceCondition distanceForward='55' distanceBackward='10' freeSpace='false' oppositeLanes='false'/>", 6)]
    [TestCase("<EndOfRoadCondition duration='2'/>", 47)]
    [TestCase("<StandStillCondition duration='3'/>", 48)]
    public void An_entity_condition_first_holds_when_it_should(string test, double time)
    {
        (Sketch.Ego, Sketch.Other) = (Teleport(Lane(-1, 100)) + Speed(20), Teleport(Lane(-1, 150)) + Speed(10));
        Sketch.Stop = ByEntity(test);

        Assert.That(Sketch.Play().Duration, Is.EqualTo(time).Within(0.021));
    }

    // From 2 s on, Other speeds up at 2 m/s² and turns left on a circle of 100 m.
    [TestCase("<SpeedCondition rule='greaterThan' value='14'/>", 4)]
    [TestCase("<RelativeSpeedCondition entityRef='Ego' rule='greaterThan' value='6'/>", 5)]
    [TestCase("<AccelerationCondition rule='greaterThan' value='1.9'/>", 2)]
    [TestCase("<AccelerationCondition rule='greaterThan' value='2.56' direction='lateral'/>", 5)]
    [TestCase("<AngleCondition angleType='heading' angle='0.25' angleTolerance='0.01'/>", 4)]
    [TestCase("<RelativeAngleCondition entityRef='Ego' angleType='heading' angle='0.25' angleTolerance='0.01'/>", 4)]
    [TestCase("<OffroadCondition duration='1'/>", 6.38)]
    public void A_condition_on_motion_first_holds_when_it_should(string test, double time)
    {
        Sketch.Events = Event(Speed(30, Dynamics("linear", "rate", 2)), At(2)) + Event(
            Follow("<ClothoidSpline><ClothoidSplineSegment curvatureStart='0.01' curvatureEnd='0.01' length='300'/></ClothoidSpline>"),
            At(2), "turn");
        Sketch.Stop = ByEntity(test, "Other");

        Assert.That(Sketch.Play().Duration, Is.EqualTo(time).Within(0.021));
    }

    [TestCase("greaterOrEqual", "rising", 1.5, 3.5)]
    [TestCase("lessThan", "falling", 0, 2)]
    [TestCase("lessThan", "risingOrFalling", 1, 3)]
    [TestCase("equalTo", "none", 0, 2)]
    public void Edges_and_delays_shift_a_condition(string rule, string edge, double delay, double time)
    {
        Sketch.Stop = At(2, edge, delay, rule);

        Assert.That(Sketch.Play().Duration, Is.EqualTo(time));
    }

    [Test]
    public void What_holds_from_the_start_has_no_rising_edge()
    {
        Sketch.Events = Event(Speed(0), At(0, "rising"));

        AssertAt(Sketch.Path(), 10, 250, -6);
    }

    [TestCase("override", 12, 2)]
    [TestCase("parallel", 20, 2)]
    [TestCase("skip", 20, 5)]
    public void Priority_decides_what_becomes_of_a_running_event(string priority, double speed, double start)
    {
        Sketch.Events = Event(Speed(20, Dynamics("linear", "rate", 2)), name: "first")
            + Event(
                ChangeLane("<AbsoluteTargetLane value='-1'/>", Dynamics("cubic", "time", 2)), At(1), attributes: $"priority='{priority}'");
        var path = Sketch.Path();

        Assert.That(path.At(10).Speed, Is.EqualTo(speed).Within(0.04));
        Assert.That(path.At(priority == "skip" ? start + 1 : start).Position.Y, Is.EqualTo(-4).Within(0.01));
    }

    [TestCase("startTransition", 1)]
    [TestCase("runningState", 1)]
    [TestCase("stopTransition", 3)]
    [TestCase("completeState", 3)]
    public void An_action_is_stopped_by_another_in_its_domain(string state, double time)
    {
        Sketch.Events = Event(Speed(30, Dynamics("linear", "rate", 1)), At(1)) + Event(Speed(5), At(3), "second");
        Sketch.Stop = InState(state, "maneuver::event", "action");

        Assert.That(Sketch.Play().Duration, Is.EqualTo(time).Within(0.011));
    }

    [Test]
    public void An_event_repeats_and_a_variable_counts()
    {
        const string Count = "<GlobalAction><VariableAction variableRef='n'><ModifyAction><Rule><AddValue value='1'/></Rule>"
            + "</ModifyAction></VariableAction></GlobalAction>";
        Sketch.Head = "<VariableDeclarations><VariableDeclaration name='n' variableType='int' value='0'/></VariableDeclarations>";
        Sketch.Events = Event(Count, At(0, delay: 1), attributes: "priority='parallel' maximumExecutionCount='3'");
        Sketch.Stop = ByValue("<VariableCondition variableRef='n' rule='equalTo' value='3'/>", delay: 2);

        Assert.That(Sketch.Play().Duration, Is.EqualTo(5).Within(0.03));
    }

    [Test]
    public void An_acts_triggers_start_and_stop_what_is_in_it()
    {
        Sketch.Events = Event(Speed(30, Dynamics("linear", "rate", 1)));
        Sketch.ActTail = $"<StartTrigger><ConditionGroup>{At(2)}</ConditionGroup></StartTrigger>"
            + $"<StopTrigger><ConditionGroup>{At(5)}</ConditionGroup></StopTrigger>";

        Assert.That(Sketch.Path().At(10).Speed, Is.EqualTo(13).Within(0.02));
    }

    [Test]
    public void An_entity_that_is_deleted_and_added_again_is_two_targets()
    {
        static string Do(string what) => $"<GlobalAction><EntityAction entityRef='Other'>{what}</EntityAction></GlobalAction>";
        Sketch.Events = Event(Do("<DeleteEntityAction/>"), At(2)) + Event(
            Do($"<AddEntityAction>{Position(Lane(-2, 300))}</AddEntityAction>"), At(6), "add");

        Assert.That(
            Sketch.Play().Targets.Select(target => (target.Id, target.Waypoints![0].Time, target.Waypoints[^1].Time)),
            Is.EqualTo(new[] { ("Other", 0.0, 1.99), ("Other#2", 6.0, 10.0) }));
    }

    [Test]
    public void A_storyboard_with_no_end_plays_for_a_minute_or_as_long_as_asked()
    {
        Sketch.Stop = "";

        Assert.That(Sketch.Play().Duration, Is.EqualTo(60));
        Assert.That(Sketch.Warnings, Has.One.Contains("no stop trigger"));
        Assert.That(Sketch.Play(new() { Duration = 3 }).Duration, Is.EqualTo(3));
    }

    [Test]
    public void A_trigger_that_never_fires_ends_the_play_when_all_is_at_rest()
    {
        Sketch.Stop = ByEntity("<SpeedCondition rule='greaterThan' value='50'/>");

        Assert.That(Sketch.Play().Duration, Is.EqualTo(100).Within(0.1));
        Assert.That(Sketch.Warnings, Has.One.Contains("never fires").And.Some.Contains("Ego reaches the end of its road"));
    }

    [Test]
    public void The_ego_is_chosen_by_name_and_keeps_its_reference_point()
    {
        Sketch.Entities = Sketch.Entities.Replace("Center x=\"0\"", "Center x=\"1.5\"", StringComparison.Ordinal);
        var scenario = Sketch.Play(new() { Ego = "Other" });

        Assert.That((scenario.Ego!.Waypoints![0].X, scenario.Ego.Centre!.X), Is.EqualTo((150.0, 1.5)));
        Assert.That((scenario.Targets[0].Id, scenario.Targets[0].Waypoints![0].X), Is.EqualTo(("Ego", 101.5)));
    }

    [TestCase("<Weather><Sun azimuth='0' elevation='1' illuminance='0.1'/></Weather>", 0, null, true)]
    [TestCase("<TimeOfDay animation='false' dateTime='2025-01-01T23:00:00'/>", 0, null, true)]
    [TestCase(
        "<Weather><Fog visualRange='80'/><Precipitation precipitationType='rain' precipitationIntensity='6'/></Weather>", 6, 80, false)]
    [TestCase("<Weather><Fog visualRange='100000'/><Precipitation precipitationType='rain' intensity='0.2'/></Weather>", 5, null, false)]
    public void Weather_and_light_become_fusims(string environment, double rain, double? fog, bool night)
    {
        Sketch.Globals =
            $"<GlobalAction><EnvironmentAction><Environment name='e'>{environment}</Environment></EnvironmentAction></GlobalAction>";

        Assert.That(Sketch.Play().Weather, Is.EqualTo(new Weather { Rain = rain, FogVisibility = fog, Night = night }));
    }

    [Test]
    public void Controllers_are_off_with_one_warning()
    {
        Sketch.Events = Event(Private("<ActivateControllerAction lateral='true' longitudinal='true'/>", "ControllerAction"));

        AssertAt(Sketch.Path(), 10, 250, -6);
        Assert.That(Sketch.Warnings, Has.One.Items.And.One.Contains("controllers are off"));
    }
}
