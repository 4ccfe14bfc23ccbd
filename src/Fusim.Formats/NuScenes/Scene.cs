using Fusim.Fusion;
using Fusim.Metrics.NuScenes;

namespace Fusim.Formats.NuScenes;

/// <summary>A drive of about 20 s. <see cref="NuScenesTables.Load"/> fills in what the large tables say of it.</summary>
internal sealed class Scene(string name)
{
    public string Name => name;

    /// <summary>In order of time.</summary>
    public List<KeyFrame> KeyFrames { get; } = [];

    /// <summary>Each capture of each sensor, with the ego's pose at its time.</summary>
    public List<Capture> Captures { get; } = [];
}

/// <summary>What nuScenes calls a sample: a moment that has labels, and for which detectors and trackers give boxes.</summary>
internal sealed class KeyFrame(string token, long microseconds, Scene scene)
{
    public string Token => token;

    public long Microseconds => microseconds;

    public Timestamp Time => new(microseconds * 1000);

    public Scene Scene => scene;

    /// <summary>The LiDAR's capture, from whose ego pose the benchmark measures range.</summary>
    public Capture Lidar { get; set; } = null!;

    public List<Label> Labels { get; } = [];

    /// <summary>Whether the benchmark judges a box of a class: it is in range, and is not a cycle in a rack.</summary>
    public bool IsEvaluated(string name, MapBox box) => Lidar.Ego.GroundDistanceTo(box.Pose) < NuScenesClasses.RangeOf(name)
        && !(NuScenesClasses.IsCycle(name) && Labels.Exists(label => label.IsRack && label.Box.Contains(box.Pose)));

    public bool IsEvaluated(Label label) => label is { Class: { } name, HasPoints: true } && IsEvaluated(name, label.Box);
}

/// <summary>A sensor with its mount on the ego.</summary>
internal sealed record Channel(string Name, bool IsRadar, Pose Mount);

/// <summary>One sweep or image. Only a radar's has its <paramref name="File"/> kept, which is relative to the data set's root.</summary>
internal sealed record Capture(Channel Channel, Timestamp Time, string? File)
{
    public Pose Ego { get; set; }
}

/// <summary>An annotated box. It has points unless no LiDAR or radar return lies inside it.</summary>
internal sealed record Label(string Instance, string Category, MapBox Box, bool HasPoints)
{
    /// <summary>Null if the benchmark does not track its category.</summary>
    public string? Class { get; } = NuScenesClasses.OfCategory(Category);

    public bool IsRack => Category == "static_object.bicycle_rack";
}
