using static Fusim.OpenScenario.Tests.Say;

namespace Fusim.OpenScenario.Tests;

/// <summary>Positions, lateral actions and trajectories, against closed forms. Ego starts at (100, -2), and Other at (150, -6).</summary>
internal sealed class SteeringTests : SketchTests
{
    private const string Timed = "<Timing domainAbsoluteRelative='relative' scale='1' offset='0'/>";

    [TestCase("<WorldPosition x='3' y='40' h='0.5235988'/>", 3, 40, 30)]
    [TestCase("<RoadPosition roadId='1' s='20' t='3'/>", 20, 3, 0)]
    [TestCase("<LanePosition roadId='1' laneId='1' s='20' offset='0.5'/>", 20, 2.5, 180)]
    [TestCase("<LanePosition roadId='1' laneId='1' s='20'><Orientation h='1.5707963'/></LanePosition>", 20, 2, -90)]
    [TestCase("<LanePosition roadId='1' laneId='1' s='20'><Orientation type='absolute' h='1.5707963'/></LanePosition>", 20, 2, 90)]
    [TestCase("<RelativeObjectPosition entityRef='Ego' dx='5' dy='1'/>", 105, -1, 0)]
    [TestCase("<RelativeRoadPosition entityRef='Ego' ds='-10' dt='-3'/>", 90, -5, 0)]
    [TestCase("<RelativeLanePosition entityRef='Ego' dLane='1' ds='30' offset='-0.5'/>", 130, 1.5, 180)]
    [TestCase("<RelativeLanePosition entityRef='Ego' dLane='-1' dsLane='30'/>", 130, -6, 0)]
    public void A_position_is_where_the_standard_puts_it(string position, double x, double y, double degrees)
    {
        Sketch.Other = Teleport(position);
        var path = Sketch.Path();

        AssertAt(path, 5, x, y);
        Assert.That(Math.IEEERemainder(Degrees(path, 5) - degrees, 360), Is.Zero.Within(0.01));
    }

    [Test]
    public void Before_version_1_3_an_orientation_without_a_type_is_absolute()
    {
        (Sketch.Minor, Sketch.Other) = (1, Teleport(Lane(1, 20, inside: "<Orientation h='1.5707963'/>")));

        Assert.That(Degrees(Sketch.Path(), 0), Is.EqualTo(90).Within(0.01));
        Assert.That(Sketch.Warnings, Has.One.Contains("it has no type"));
    }

    [Test]
    public void What_faces_across_the_road_goes_straight_on()
    {
        Sketch.Other = Teleport(Lane(-2, 150, inside: "<Orientation h='1.5707963'/>")) + Speed(1.5);

        AssertAt(Sketch.Path(), 10, 150, 9);
    }

    [TestCase("<AbsoluteTargetLane value='-1'/>", -2)]
    [TestCase("<RelativeTargetLane entityRef='Ego' value='0'/>", -2)]
    [TestCase("<RelativeTargetLane entityRef='Other' value='2'/>", 2)]
    public void A_lane_change_keeps_the_speed_along_the_path(string target, double y)
    {
        Sketch.Events = Event(ChangeLane(target, Dynamics("linear", "time", 4)), At(1));
        var path = Sketch.Path();
        double sideways = (y + 6) / 4;

        AssertAt(path, 10, 210 + (4 * Math.Sqrt(100 - (sideways * sideways))), y);
        Assert.That(Degrees(path, 3), Is.EqualTo(double.RadiansToDegrees(Math.Asin(sideways / 10))).Within(0.1));
    }

    [TestCase("cubic", "distance", 30, 3)]
    [TestCase("sinusoidal", "rate", Math.PI, 2)]
    public void A_lane_change_is_half_done_at_half_time(string shape, string dimension, double value, double seconds)
    {
        Sketch.Events = Event(ChangeLane("<AbsoluteTargetLane value='-1'/>", Dynamics(shape, dimension, value)));
        Sketch.Stop = InState("completeState");

        Assert.That(Sketch.Play().Duration, Is.EqualTo(seconds).Within(0.011));
        Assert.That(Sketch.Path().At(seconds / 2).Position.Y, Is.EqualTo(-4).Within(0.005));
    }

    [Test]
    public void A_change_to_a_lane_that_is_not_there_is_refused()
    {
        Sketch.Events = Event(ChangeLane("<RelativeTargetLane entityRef='Other' value='-1'/>", Dynamics("cubic", "time", 2)));

        Assert.That(Sketch.Refusal().Message, Does.Contain("has no lane -3"));
    }

    [Test]
    public void A_lane_offset_takes_the_time_that_its_acceleration_allows()
    {
        Sketch.Events = Event(Private(
            """
            <LaneOffsetAction continuous="false">
              <LaneOffsetActionDynamics dynamicsShape="cubic" maxLateralAcc="1"/>
              <LaneOffsetTarget><AbsoluteTargetLaneOffset value="1.5"/></LaneOffsetTarget>
            </LaneOffsetAction>
            """, "LateralAction"));
        Sketch.Stop = InState("endTransition");

        Assert.That(Sketch.Play().Duration, Is.EqualTo(3).Within(0.011));
        Assert.That(Sketch.Path().At(3).Position.Y, Is.EqualTo(-4.5).Within(0.005));
    }

    [TestCase("")]
    [TestCase("<DynamicConstraints maxAcceleration='1' maxDeceleration='1' maxSpeed='1'/>")]
    public void A_lateral_distance_is_kept_on_the_stated_side(string constraints)
    {
        Sketch.Events = Event(Private(
            "<LateralDistanceAction entityRef='Ego' continuous='true' freespace='true' distance='0.5' coordinateSystem='road' "
            + $"displacement='rightToReferencedEntity'>{constraints}</LateralDistanceAction>", "LateralAction"));

        Assert.That(Sketch.Path().At(10).Position.Y, Is.EqualTo(-4.5).Within(0.01));
    }

    [Test]
    public void A_polyline_is_followed_at_the_entitys_speed_and_left_straight_on()
    {
        Sketch.Other = Speed(10) + Follow($"<Polyline>{Vertex(0, 50)}{Vertex(30, 50)}{Vertex(30, 90)}</Polyline>");
        var path = Sketch.Path();

        AssertAt(path, 2, 20, 50);
        AssertAt(path, 10, 30, 120);
        Assert.That(Degrees(path, 3), Is.EqualTo(45).Within(0.1));
    }

    [Test]
    public void A_negative_speed_backs_along_a_trajectory()
    {
        Sketch.Other = Follow($"<Polyline>{Vertex(50, 50)}{Vertex(0, 50)}</Polyline>") + Speed(-2);
        var path = Sketch.Path();

        AssertAt(path, 10, 30, 50);
        Assert.That(Degrees(path, 0), Is.Zero.Within(0.01));
    }

    [TestCase(Timed, 4)]
    [TestCase("<Timing domainAbsoluteRelative='absolute' scale='2' offset='1'/>", 7)]
    public void Times_set_the_speed_and_may_hold_a_wait(string timing, double halfway)
    {
        Sketch.Events = Event(Follow($"<Polyline>{Vertex(0, 50, 0)}{Vertex(0, 50, 2)}{Vertex(0, 70, 4)}</Polyline>", timing), At(1));
        var path = Sketch.Path();

        AssertAt(path, 2.5, 0, 50);
        AssertAt(path, halfway, 0, 60);
    }

    [Test]
    public void A_timing_without_times_is_refused()
    {
        Sketch.Events = Event(Follow($"<Polyline>{Vertex(0, 50)}{Vertex(0, 70)}</Polyline>", Timed));

        Assert.That(Sketch.Refusal().Message, Does.Contain("<Timing>").And.Contain("times are missing"));
    }

    [Test]
    public void A_closed_polyline_goes_round_again()
    {
        Sketch.Other = Speed(10) + Follow($"<Polyline>{Vertex(0, 50)}{Vertex(15, 50)}{Vertex(15, 70)}</Polyline>", closed: "true");

        AssertAt(Sketch.Path(), 7, 10, 50);
    }

    [Test]
    public void A_clothoid_ends_where_the_Fresnel_integrals_say()
    {
        // With a curvature of π s / 100², x = 100 C(s / 100) and y = 100 S(s / 100).
        Sketch.Other = Speed(10) + Follow(
            $"<Clothoid curvature='0' curvaturePrime='${{pi / 10000}}' length='150'>{Position(World(0, 50))}</Clothoid>");

        AssertAt(Sketch.Path(), 10, 77.98934, 93.82591);
    }

    [Test]
    public void A_clothoid_spline_starts_where_the_entity_is()
    {
        Sketch.Events = Event(Follow("""
            <ClothoidSpline>
              <ClothoidSplineSegment curvatureStart="0" curvatureEnd="0" length="20"/>
              <ClothoidSplineSegment curvatureStart="0.1" curvatureEnd="0.1" length="${5 * pi}"/>
            </ClothoidSpline>
            """));

        AssertAt(Sketch.Path(), 10, 180, 4 + 80 - (5 * Math.PI));
    }

    [Test]
    public void A_rational_nurbs_is_a_true_quarter_circle()
    {
        string Control(double x, double y, string weight) => $"<ControlPoint weight='{weight}'>{Position(World(x, y))}</ControlPoint>";
        string knots = string.Concat("000111".Select(value => $"<Knot value='{value}'/>"));
        Sketch.Other = Speed(10)
            + Follow($"<Nurbs order='3'>{Control(100, 50, "1")}{Control(100, 150, "${sqrt(0.5)}")}{Control(0, 150, "1")}{knots}</Nurbs>");

        AssertAt(Sketch.Path(), 10, 100 * Math.Cos(1), 50 + (100 * Math.Sin(1)));
    }

    [Test]
    public void A_teleport_leaves_no_trace_in_the_velocity()
    {
        Sketch.Events = Event(Teleport(Lane(-1, 500)), At(5));
        var path = Sketch.Path();

        AssertAt(path, 4.99, 199.9, -6);
        AssertAt(path, 5, 500, -2);
        Assert.That(new[] { 4.9, 4.99, 5, 5.1 }.Select(time => path.At(time).Speed), Has.All.EqualTo(10).Within(0.01));
    }

    [Test]
    public void A_teleport_too_far_for_waypoints_is_refused()
    {
        Sketch.Events = Event(Teleport(World(5000, 0)), At(5));

        Assert.That(Sketch.Refusal().Message, Does.Contain("a jump of Other by over 900 m, at 5 s, is not played"));
    }

    private static string Vertex(double x, double y, int? time = null) =>
        $"<Vertex {(time is null ? "" : $"time='{time}'")}>{Position(World(x, y))}</Vertex>";
}
