using Fusim.Formats.Recordings;
using Fusim.Fusion;

namespace Fusim.Formats.Tests;

public class RigDraftTests
{
    [TestCase("0.4", 50)]
    [TestCase("", 360)]
    public void A_radar_row_without_a_bearing_leaves_the_view_to_the_others(string otherBearing, double azimuthDeg)
    {
        var radar = Draft($"time,sensor,range,bearing\n0,front,10,{otherBearing}\n0.1,front,25,\n");
        Assert.That(radar.Fov, Is.EqualTo(new FieldOfView { Range = 30, AzimuthDeg = azimuthDeg }));
    }

    [Test]
    public void A_camera_row_without_v_leaves_the_image_height_to_the_others()
    {
        var camera = Draft("time,sensor,u,v\n0,front,900,2000\n0.1,front,900,\n");
        Assert.That(camera.Intrinsics!.Height, Is.EqualTo(2160));
    }

    private static Sensor Draft(string table)
    {
        using var folder = new TempFolder();
        return RigDraft.Of([folder.Write("detections.csv", table)], ReadOptions.Default).Sensors.Single();
    }
}
