using static Fusim.OpenScenario.Tests.Say;

namespace Fusim.OpenScenario.Tests;

/// <summary>
/// The longitudinal actions, against closed forms. Other starts at x = 150 and 10 m/s; Ego at x = 100 and the same speed.
/// </summary>
internal sealed class SpeedTests : SketchTests
{
    [TestCase("linear", "time", 4, 4)]
    [TestCase("linear", "rate", 2, 5)]
    [TestCase("linear", "rate", -2, 5)]
    [TestCase("cubic", "rate", 3, 5)]
    [TestCase("sinusoidal", "rate", Math.PI, 5)]
    [TestCase("sinusoidal", "distance", 45, 3)]
    public void A_change_from_10_to_20_takes_the_time_that_its_dynamics_say(string shape, string dimension, double value, double seconds)
    {
        Sketch.Events = Event(Speed(20, Dynamics(shape, dimension, value)), At(1));
        var path = Sketch.Path();

        Assert.That(path.At(1 + (seconds / 2)).Speed, Is.EqualTo(15).Within(0.04));
        AssertAt(path, 10, 160 + (15 * seconds) + (20 * (9 - seconds)), -6);
    }

    [Test]
    public void Performance_limits_a_change_with_a_warning()
    {
        Sketch.Entities = Car("Ego") + Car("Other", "<Performance maxSpeed='16' maxAcceleration='2' maxDeceleration='9'/>");
        Sketch.Events = Event(Speed(30, Dynamics("linear", "time", 1)));

        AssertAt(Sketch.Path(), 10, 150 + (13 * 3) + (16 * 7), -6);
        Assert.That(Sketch.Warnings, Has.One.Contains("<Performance>"));
    }

    [Test]
    public void A_relative_speed_in_Init_waits_for_one_that_is_written_later()
    {
        Sketch.Ego = Teleport("<RelativeLanePosition entityRef='Other' dLane='1' ds='-20'/>")
            + SpeedTo("<RelativeTargetSpeed entityRef='Other' value='1.5' speedTargetValueType='factor' continuous='false'/>");

        AssertAt(Simulation.Paths.ActorPaths.AsWritten(Sketch.Play().Ego!, 0), 2, 160, -2);
    }

    [Test]
    public void A_continuous_relative_speed_follows_the_other()
    {
        Sketch.Ego = Teleport(Lane(-1, 100)) + Speed(20, Dynamics("linear", "time", 10));
        Sketch.Events = Event(SpeedTo("<RelativeTargetSpeed entityRef='Ego' value='3' speedTargetValueType='delta' continuous='true'/>"));

        Assert.That(Sketch.Path().At(8).Speed, Is.EqualTo(19).Within(0.05));
    }

    [Test]
    public void A_profile_joins_its_entries_with_straight_lines()
    {
        Sketch.Events = Event(Profile("position"));
        var path = Sketch.Path();

        Assert.That(path.At(3).Speed, Is.EqualTo(15).Within(0.04));
        AssertAt(path, 10, 150 + (15 * 2) + (15 * 2) + (10 * 6), -6);
    }

    [Test]
    public void A_followed_profile_keeps_to_its_limits_and_ends_at_the_last_speed()
    {
        Sketch.Events = Event(Profile("follow"));
        var path = Sketch.Path();
        double[] speeds = [.. Enumerable.Range(0, 21).Select(i => path.At(i / 2.0).Speed)];

        Assert.That(speeds.Zip(speeds.Skip(1), (a, b) => 2 * (b - a)), Has.All.InRange(-5.1, 4.1));
        Assert.That(speeds.Max(), Is.InRange(17, 20));
        Assert.That(speeds[^1], Is.EqualTo(10).Within(0.01));
    }

    [TestCase("distance='20' freespace='false' displacement='leadingReferencedEntity'", 20)]
    [TestCase("distance='20' freespace='true' displacement='leadingReferencedEntity' coordinateSystem='road'", 24)]
    [TestCase("timeGap='1.5' freespace='true' displacement='any'", 19)]
    [TestCase("distance='20' freespace='true'", -24)]
    public void A_distance_without_constraints_is_taken_at_once_and_kept(string attributes, double ahead)
    {
        Sketch.Other = Teleport(Lane(-2, 150))
            + Private($"<LongitudinalDistanceAction entityRef='Ego' continuous='true' {attributes}/>", "LongitudinalAction");
        var path = Sketch.Path();

        AssertAt(path, 0, 100 + ahead, -6);
        AssertAt(path, 10, 200 + ahead, -6);
    }

    [Test]
    public void A_distance_with_constraints_is_approached_within_them()
    {
        Sketch.Stop = At(20);
        Sketch.Events = Event(Private(
            """
            <LongitudinalDistanceAction entityRef="Ego" continuous="true" distance="20" freespace="false" displacement="any">
              <DynamicConstraints maxAcceleration="2" maxDeceleration="3" maxSpeed="30" maxAccelerationRate="5" maxDecelerationRate="5"/>
            </LongitudinalDistanceAction>
            """, "LongitudinalAction"));
        var path = Sketch.Path();

        Assert.That(Enumerable.Range(0, 19).Select(t => path.At(t + 1).Speed - path.At(t).Speed), Has.All.InRange(-3.05, 2.05));
        AssertAt(path, 20, 320, -6, 0.1);
    }

    // Ego arrives after 8 s. The distances call for waiting, for a dip in speed, and for a peak.
    [TestCase(10, "")]
    [TestCase(50, "")]
    [TestCase(120, "")]
    [TestCase(60, "<TargetDistanceSteadyState distance='12'/>")]
    [TestCase(60, "<TargetTimeSteadyState time='2'/>")]
    public void A_synchronised_entity_arrives_with_its_master_at_the_final_speed(double distance, string steady)
    {
        Sketch.Events = Event(Synchronise(distance, $"<FinalSpeed><AbsoluteSpeed value='6'>{steady}</AbsoluteSpeed></FinalSpeed>"));
        var path = Sketch.Path();

        AssertAt(path, 8, 150 + distance, -6, 0.02);
        Assert.That(path.At(0).Speed, Is.EqualTo(10).Within(0.05));
        Assert.That(path.At(steady == "" ? 8 : 6.01).Speed, Is.EqualTo(6).Within(0.1));
        Assert.That(
            Enumerable.Range(0, 99).Select(i => Math.Abs(path.At((i + 1) / 10.0).Speed - path.At(i / 10.0).Speed)), Has.All.LessThan(0.75));
        Assert.That(Sketch.Warnings, Is.Empty);
    }

    [Test]
    public void Without_a_final_speed_one_steady_acceleration_brings_it_there()
    {
        Sketch.Events = Event(Synchronise(112, ""));
        var path = Sketch.Path();

        AssertAt(path, 4, 198, -6, 0.02);
        AssertAt(path, 8, 262, -6, 0.02);
    }

    [Test]
    public void A_synchronisation_that_cannot_be_met_says_so()
    {
        Sketch.Events = Event(Synchronise(
            100, "<FinalSpeed><AbsoluteSpeed value='5'><TargetTimeSteadyState time='9'/></AbsoluteSpeed></FinalSpeed>"));
        Sketch.Play();

        Assert.That(Sketch.Warnings, Has.One.Contains("do not arrive together"));
    }

    private static string Synchronise(double distance, string final) => Private(
        $"<SynchronizeAction masterEntityRef='Ego'><TargetPositionMaster>{Lane(-1, 180)}</TargetPositionMaster>"
        + $"<TargetPosition>{Lane(-2, 150 + distance)}</TargetPosition>{final}</SynchronizeAction>");

    private static string Profile(string mode) => Private(
        $"""
        <SpeedProfileAction followingMode="{mode}">
          <DynamicConstraints maxAcceleration="4" maxDeceleration="5" maxAccelerationRate="6" maxDecelerationRate="6"/>
          <SpeedProfileEntry time="2" speed="20"/><SpeedProfileEntry time="2" speed="10"/>
        </SpeedProfileAction>
        """, "LongitudinalAction");
}
