using System.Numerics;
using Fusim.Fusion.Tests.Support;

namespace Fusim.Fusion.Tests.Methods;

[EveryTracker]
public class ThreePointTests(string tracker)
{
    [TestCase(-30, 4, 8, 0, 4.5, 1.8, TestName = "A car that overtakes shows its front, corners and side")]
    [TestCase(15, 0, 3, 0, 4.5, 1.8, TestName = "A car ahead shows only its rear")]
    [TestCase(20, -40, 0, 8, 12, 2.5, TestName = "A truck crosses ahead")]
    public void The_centre_is_tracked(double x, double y, double vx, double vy, double length, double width)
    {
        // One sensor gives three points and the other the centre.
        var world = new World(Rigs.Objects, Rigs.Lidar) { Noise = 0, Objects = [World.Line(x, y, vx, vy)] };
        Complex heading = new Complex(vx, vy) / double.Hypot(vx, vy);
        Detection[] Outline(Detection seen)
        {
            Complex centre = new(seen[0], seen[1]), from = -centre / heading;
            Complex nearest = centre
                + heading * new Complex(Math.Clamp(from.Real, -length / 2, length / 2), Math.Clamp(from.Imaginary, -width / 2, width / 2));
            Complex[] corners = [.. new Complex[] { new(length, width), new(length, -width), new(-length, width), new(-length, -width) }
                .Select(corner => centre + heading * corner / 2).OrderBy(corner => (corner / centre).Phase)];
            var outer = new OuterPoints(corners[^1].Real, corners[^1].Imaginary, corners[0].Real, corners[0].Imaginary);
            return [Detection.Objects(nearest.Real, nearest.Imaginary, seen[2], seen[3]) with { Shape = new() { Outline = outer } }];
        }

        Scan[] scans = [.. world.Scans()
            .Select(scan => scan.Sensor == "objects" ? scan with { Detections = Outline(scan.Detections.Span[0]) } : scan)];

        world.Track(tracker, scans).AssertFollows(0.05, 0.1);
        world.Track(tracker, scans.Where(scan => scan.Sensor == "objects")).AssertFollows(0.05, 0.1);
    }
}
