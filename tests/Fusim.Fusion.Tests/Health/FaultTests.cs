using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Health;

/// <summary>Each kind of fault, from 6 to 13 s, is raised soon after it starts and cleared soon after it ends.</summary>
[EveryTracker]
public class FaultTests(string tracker)
{
    private const double Start = 6, End = 13;

    private static readonly World Scene = Street.ThreeSensors;
    private static readonly List<Scan> Healthy = Scene.Scans();

    [Test]
    public void A_healthy_rig_has_no_fault() => Assert.That(Scene.Health(Healthy, tracker).Faults, Is.Empty);

    [Test]
    public void Silent() => Expect("radar", FaultKind.Silent, _ => null, within: 1);

    [Test]
    public void Late() => Expect("lidar", FaultKind.Late, scan => scan with { Arrival = scan.Time.AddSeconds(0.25) }, within: 1.2);

    [Test]
    public void Blind() => Expect("camera", FaultKind.Blind, scan => scan.Keep(_ => false), within: 2);

    [Test]
    public void Blocked_gives_the_sector()
    {
        // The cars at 19° and 23° are lost; the nearest that is still seen is at -2°.
        Fault fault = Expect("radar", FaultKind.Blocked, scan => scan.Keep(d => double.RadiansToDegrees(d[1]) is < 10 or > 30), within: 5);
        Assert.That((fault.FromDeg, fault.ToDeg, fault.Range), Is.EqualTo(((double?)17, (double?)25, (double?)null)).Within(2));
    }

    [Test]
    public void Range_loss_gives_the_range()
    {
        // The farthest car that is still seen is at 51 m, and the nearest that is lost at 80 m.
        // A sector round the back would hold the same three cars, so the verdict waits for a while.
        Fault fault = Expect("lidar", FaultKind.RangeLoss, scan => scan.Keep(d => double.Hypot(d[0], d[1]) < 60), within: 6.5);
        Assert.That(fault.Range, Is.InRange(51, 80));
    }

    [Test]
    public void Noisy()
    {
        List<Scan> noisy = (Scene with { Noise = 5 }).Scans();
        Expect("radar", FaultKind.Noisy, scan => noisy.Single(other => (other.Sensor, other.Time) == (scan.Sensor, scan.Time)), within: 4);
    }

    [Test]
    public void Misaligned() =>
        Expect("radar", FaultKind.Misaligned, scan =>
            scan.Change(d => Detection.Radar(d[0], Math.IEEERemainder(d[1] - 0.05, Math.Tau), d[2])), within: 5);

    [Test]
    public void Ghosts_of_a_single_scan()
    {
        var random = new Random(1);
        Detection[] Ghosts() =>
            [.. Enumerable.Range(0, 12).Select(_ => Detection.Radar(20 + 120 * random.NextDouble(), 6 * random.NextDouble() - 3, 0))];
        Expect("radar", FaultKind.Ghosts, scan =>
            scan with { Detections = (Detection[])[.. scan.Detections.Span, .. Ghosts()] }, within: 2);
    }

    private Fault Expect(string sensor, FaultKind kind, Func<Scan, Scan?> spoil, double within)
    {
        Fault fault = Scene.Health(Healthy.Spoil(sensor, Start, End, spoil), tracker).Only(sensor, kind);
        Assert.That(fault.Time.Seconds, Is.InRange(Start, Start + within), "raised");
        Assert.That(fault.Cleared?.Seconds, Is.InRange(End, End + 7), "cleared");
        Assert.That(fault.AmbiguousWith, Is.Null);
        return fault;
    }
}
