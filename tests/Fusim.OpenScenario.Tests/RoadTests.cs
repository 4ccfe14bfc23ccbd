using Fusim.OpenScenario.Roads;
using Fusim.Simulation.Paths;
using static Fusim.OpenScenario.Tests.Say;

namespace Fusim.OpenScenario.Tests;

internal sealed class RoadTests : SketchTests
{
    // The spiral is 100 (C, S) of Fresnel at 1. The others are y = x² / 100 up to x = 50, whose length is 25 (√2 + asinh 1).
    [TestCase("<arc curvature='-0.01'/>", 100, 84.14710, -45.96977, -1)]
    [TestCase("<spiral curvStart='0' curvEnd='0.031415926536'/>", 100, 77.98934, 43.82591, Math.PI / 2)]
    [TestCase("<poly3 a='0' b='0' c='0.01' d='0'/>", 57.389679, 50, 25, Math.PI / 4)]
    [TestCase(
        "<paramPoly3 aU='0' bU='50' cU='0' dU='0' aV='0' bV='0' cV='25' dV='0' pRange='normalized'/>", 57.389679, 50, 25, Math.PI / 4)]
    public void A_geometry_ends_where_its_closed_form_does(string shape, double length, double x, double y, double heading)
    {
        var end = Read(Streets.Road("1", length, shape)).Reference(length);

        Assert.That((end.Position - new Vec(x, y)).Length, Is.LessThan(1e-4));
        Assert.That(end.Heading, Is.EqualTo(heading).Within(1e-6));
    }

    [Test]
    public void Offsets_widths_and_borders_add_up()
    {
        var road =
            Read(Streets.Road("1", 100, lanes: "<laneOffset s='0' a='1' b='0.01' c='0' d='0'/>" + Streets.Section(0, Streets.Lane(-1))
            + Streets.Section(
                40, Streets.Lane(-1, size: "<width sOffset='0' a='4' b='0' c='0' d='0'/><width sOffset='10' a='4' b='0' c='0.001' d='0'/>"),
                Streets.Lane(-2, size: "<border sOffset='0' a='-10' b='0' c='0' d='0'/>"))));

        Assert.That(
            new[] { road.LaneCentre(-1, 20), road.LaneCentre(-1, 70), road.LaneCentre(-2, 70) },
            Is.EqualTo([-0.8, -0.5, -5.5]).Within(1e-9));
    }

    [Test]
    public void A_section_for_one_side_lets_the_other_go_on()
    {
        string widening = Streets.Lane(1, size: "<width sOffset='0' a='4' b='0.01' c='0' d='0'/>");
        string oneSide = Streets.Section(40, Streets.Lane(-1), Streets.Lane(-2)).Insert("<laneSection".Length, " singleSide='true'");
        var road = Read(Streets.Road("1", 100, lanes: Streets.Section(0, widening, Streets.Lane(-1)) + oneSide));

        Assert.That((road.LaneCentre(1, 100), road.LaneCentre(-2, 100)), Is.EqualTo((2.5, -6.0)));
    }

    [Test]
    public void In_a_bend_the_speed_is_along_the_lane_and_a_place_on_the_map_finds_it()
    {
        Sketch.Road = Streets.File(Streets.Road("1", 300, "<arc curvature='0.01'/>"));
        Sketch.Other = Teleport(World(106, 100, Math.PI / 2)) + Speed(10.6);

        AssertAt(Sketch.Path(), 10, 106 * Math.Cos(1), 100 + (106 * Math.Sin(1)));
    }

    [TestCase("RHT", 50)]
    [TestCase("LHT", 250)]
    public void A_lanes_direction_follows_the_roads_rule(string rule, double x)
    {
        (Sketch.Road, Sketch.Other) = (Streets.File(Streets.Road("1", 1000, rule: rule)), Teleport(Lane(1, 150)) + Speed(10));

        AssertAt(Sketch.Path(), 10, x, 2);
    }

    [Test]
    public void A_lane_is_followed_through_a_change_of_its_id()
    {
        Sketch.Road = Streets.File(Streets.Road("1", 1000, lanes: "<laneOffset s='200' a='4' b='0' c='0' d='0'/>"
            + Streets.Section(0, Streets.Lane(-1, -2), Streets.Lane(-2, -3))
            + Streets.Section(200, Streets.Lane(-1), Streets.Lane(-2), Streets.Lane(-3))));

        AssertAt(Sketch.Path(), 10, 250, -6);
    }

    [Test]
    public void Without_a_route_the_straightest_way_is_taken_with_a_warning()
    {
        (Sketch.Road, Sketch.Ego, Sketch.Other) = (Streets.Junction, Teleport(Lane(-2, 0)), Teleport(Lane(-1, 80)) + Speed(10));

        AssertAt(Sketch.Path(), 10, 180, -2);
        Assert.That(Sketch.Warnings, Has.One.Contains("straightest"));
    }

    [TestCase(true)]
    [TestCase(false)]
    public void A_route_turns_at_the_junction_onto_a_road_that_counts_the_other_way(bool isAssigned)
    {
        string action = isAssigned
            ? Private(Route(Lane(-1, 0), Lane(1, 50, "3")), "RoutingAction", "AssignRouteAction")
            : Private(Position(Lane(1, 50, "3")), "RoutingAction", "AcquirePositionAction");
        (Sketch.Road, Sketch.Ego, Sketch.Other) = (Streets.Junction, Teleport(Lane(-2, 0)), action + Teleport(Lane(-1, 80)) + Speed(10));

        AssertAt(Sketch.Path(), 10, 122, 20 + 80 - (11 * Math.PI), 0.02);
        Assert.That(Sketch.Warnings, Is.Empty);
    }

    [Test]
    public void A_route_that_needs_a_change_of_lane_is_refused()
    {
        (Sketch.Road, Sketch.Ego) = (Streets.Junction, Teleport(Lane(-2, 0)));
        Sketch.Other =
            Teleport(Lane(-2, 80)) + Speed(10) + Private(Route(Lane(-2, 0), Lane(1, 50, "3")), "RoutingAction", "AssignRouteAction");

        Assert.That(Sketch.Refusal().Message, Does.Contain("change of lane that Other needs on road 1"));
    }

    [Test]
    public void A_position_on_a_route_keeps_its_side_and_takes_its_orientation()
    {
        (Sketch.Road, Sketch.Ego) = (Streets.Junction, Teleport(Lane(-2, 0)));
        Sketch.Other = Teleport($$"""
            <RoutePosition>
              <RouteRef>{{Route(Lane(-1, 60), Lane(1, 50, "3"))}}</RouteRef>
              <InRoutePosition><FromLaneCoordinates pathS="${70 + 10 * pi}" laneId="-1" laneOffset="-0.5"/></InRoutePosition>
              <Orientation type="relative" h="${pi}"/>
            </RoutePosition>
            """);
        var path = Sketch.Path();

        AssertAt(path, 0, 122.5, 50);
        Assert.That(Degrees(path, 0), Is.EqualTo(-90).Within(0.01));
    }

    [Test]
    public void Distances_and_relative_places_reach_across_roads()
    {
        (Sketch.Road, Sketch.Ego) = (Streets.Junction, Teleport(Lane(-2, 90)) + Speed(10));
        Sketch.Other = Teleport("<RelativeLanePosition entityRef='Ego' dLane='1' ds='80'/>");
        Sketch.Stop = ByEntity("<RelativeDistanceCondition entityRef='Other' rule='lessOrEqual' value='60' freespace='false' "
            + "relativeDistanceType='longitudinal' coordinateSystem='road'/>");

        AssertAt(Sketch.Path(), 0, 170, -2);
        Assert.That(Sketch.Play().Duration, Is.EqualTo(2).Within(0.011));
    }

    [Test]
    public void Paint_and_edges_become_markings()
    {
        const string Marks = "<roadMark sOffset='0' type='broken'/><roadMark sOffset='300' type='solid'/>";
        Sketch.Road = Streets.File(Streets.Road("1", 1000, lanes: Streets.Section(0, Streets.Lane(-1, marks: Marks), Streets.Lane(-2))));

        Assert.That(
            Sketch.Play().Markings.Select(line => $"{line.Kind} {string.Join(' ', line.X)} at {line.Y[0]}"),
            Is.EquivalentTo(["Edge 0 1000 at -8", "Broken 0 300 at -4", "Solid 300 1000 at -4", "Edge 0 1000 at 0"]));
    }

    [Test]
    public void In_a_junction_only_the_outer_edges_are_drawn()
    {
        (Sketch.Road, Sketch.Ego, Sketch.Other) = (Streets.Junction, Teleport(Lane(-2, 0)), Teleport(Lane(-1, 0)));

        Assert.That(Sketch.Play().Markings.Where(line => line.X[0] == 100).Select(line => line.Y[0]), Is.EqualTo([-8]));
    }

    [TestCase("<object type='building' s='130' t='-4' length='10' width='2' height='5'/>", true)]
    [TestCase("<object type='barrier' s='0' t='0'>"
        + "<repeat s='90' length='200' distance='0' tStart='-4' tEnd='-4' heightStart='3' heightEnd='3'/></object>", true)]
    [TestCase("<object type='building' s='125' t='-5'><outline><cornerLocal u='0' v='0' height='5'/><cornerLocal u='10' v='0' height='5'/>"
        + "<cornerLocal u='5' v='3' height='5'/></outline></object>", true)]
    [TestCase("<object type='crosswalk' s='130' t='-4' length='10' width='2' height='0'/>", false)]
    [TestCase("<object type='obstacle' s='130' t='-4' length='10' width='2' height='1' zOffset='5'/>", false)]
    public void Buildings_and_barriers_hide_what_is_behind_them(string thing, bool hides)
    {
        Sketch.Road = Streets.File(Streets.Road("1", 1000, inside: $"<objects>{thing}</objects>"));
        var scenario = new ScenarioOpener().Open(Sketch.Write()).Bind(new Formats.Json.Override("rig", "front-camera"));

        Assert.That(Simulator.Run(scenario, 1).Truth.First().Objects.Single().Occluded, Is.EqualTo(hides));
    }

    [TestCase("<line/>", "<bezier/>", "<bezier>: this element is not played")]
    [TestCase("type='driving'", "direction='reversed'", "direction is reversed is not played")]
    [TestCase("id='-2'", "id='-3'", "without a gap")]
    [TestCase("hdg=\"0\" length=\"1000\"", "hdg=\"0\" length=\"500\"", "it ends at s = 500")]
    [TestCase("hdg=\"0\"", "hdg=\"0,5\"", "decimal point")]
    public void A_road_that_cannot_be_read_truly_is_refused(string from, string to, string problem)
    {
        Sketch.Road = Sketch.Road.Replace(from, to, StringComparison.Ordinal);

        Assert.That(Sketch.Refusal().Message, Does.Contain("road.xodr, line ").And.Contain(problem));
    }

    private Roads.Road Read(string road) => OpenDriveReader.Read(Sketch.Folder.Write("road.xodr", Streets.File(road))).Roads.Single();
}
