using System.Text.Json.Serialization;

namespace Fusim.Fusion;

/// <summary>What a sensor measures.</summary>
public enum SensorType
{
    /// <summary>x and y in the sensor's frame.</summary>
    Lidar,

    /// <summary>Range, bearing and range rate on the ground plane.</summary>
    Radar,

    /// <summary>The pixel where an object meets the ground.</summary>
    Camera,

    /// <summary>x, y, vx and vy relative to a sensor that tracks by itself.</summary>
    Objects,

    /// <summary>Whatever the sensor's <see cref="Sensor.Model"/> says.</summary>
    Custom,
}

/// <summary>The part of an object that a sensor's detections lie on.</summary>
public enum ReferencePoint
{
    /// <summary>The middle of the object's footprint.</summary>
    Centre,

    /// <summary>The point of its outline nearest to the sensor.</summary>
    Nearest,

    /// <summary>The point of its outline in the middle of what the sensor sees of it.</summary>
    VisibleMiddle,

    /// <summary>The centre of a box fitted to the part in sight. Its longer side is its length, so its yaw may be off by 90°.</summary>
    VisibleBox,

    /// <summary>Any number of points on the sides that face the sensor, each with the velocity of that point of a rigid body.</summary>
    Outline,
}

/// <summary>One sensor of a rig.</summary>
public record Sensor
{
    /// <summary>The name that its scans carry.</summary>
    public required string Id { get; set; }

    /// <summary>What it measures.</summary>
    public required SensorType Type { get; set; }

    /// <summary>Scans a second.</summary>
    public required double RateHz { get; set; }

    /// <summary>Where it sits in the ego frame.</summary>
    public Mount Mount { get; set; } = new();

    /// <summary>What it can see.</summary>
    public FieldOfView Fov { get; set; } = new();

    /// <summary>The pinhole model; cameras only.</summary>
    public CameraIntrinsics? Intrinsics { get; set; }

    /// <summary>Standard deviations of what it measures.</summary>
    public SensorSigma Sigma { get; set; } = new();

    /// <summary>The part of an object that it reports, if known.</summary>
    [JsonPropertyName("point")]
    public ReferencePoint? ReferencePoint { get; set; }

    /// <summary>The chance that a scan reports an object in view, if known.</summary>
    public double? DetectionProbability { get; set; }

    /// <summary>The mean number of false detections in a scan, spread evenly over the ground in view, if known.</summary>
    public double? ClutterPerScan { get; set; }

    /// <summary>How its data differs from fusim's units, axes, frames and clock, if it does.</summary>
    public SensorConvention? Convention { get; set; }

    /// <summary>In a drafted rig, the keys whose values are guesses, such as <c>sigma</c>. It is a note for people.</summary>
    public IReadOnlyList<string>? Guessed { get; set; }

    /// <summary>The measurement model of a <see cref="SensorType.Custom"/> sensor. It is set in code and never stored.</summary>
    public ISensorModel? Model { get; set; }
}
