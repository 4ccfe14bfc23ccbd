namespace Fusim.Simulation;

/// <summary>A drive to simulate: who moves how, and what watches them. Every effect is off unless named.</summary>
public sealed record Scenario
{
    /// <summary>The version of the file format.</summary>
    public int Version { get; set; } = 1;

    /// <summary>What happens, in a line.</summary>
    public string? Description { get; set; }

    /// <summary>The seed of a run that names none.</summary>
    public long Seed { get; set; } = 1;

    /// <summary>Seconds to simulate. With <see cref="Paths"/> it may be left out, and is then the file's length.</summary>
    public double Duration { get; set; }

    /// <summary>The vehicle that carries the sensors. Without one they stand at the origin, as a roadside unit does.</summary>
    public Ego? Ego { get; set; }

    /// <summary>Objects with paths of their own.</summary>
    public IReadOnlyList<Target> Targets { get; set; } = [];

    /// <summary>The rig, with what only the simulator knows about it.</summary>
    public IReadOnlyList<ScenarioSensor> Sensors { get; set; } = [];

    /// <summary>The rig's <c>odometry</c>, which a tracker is told. It adds no errors; <see cref="Ego.Odometry"/> does.</summary>
    public Fusion.OdometryNoise? StatedOdometry { get; set; }

    /// <summary>A rig file, relative to this one, or a built-in rig. Loading a scenario file turns it into <see cref="Sensors"/>.</summary>
    public string? Rig { get; set; }

    /// <summary>Metres. The truth holds every object this near to the ego, in view or not; if absent, every object in view.</summary>
    public double? Region { get; set; }

    /// <summary>A rig to compare with: the truth also holds all that it could see. It is read with the scenario's file.</summary>
    public string? TruthRig { get; set; }

    /// <summary>The sensors of <see cref="TruthRig"/>, or of the rigs that a study compares. They make no scans.</summary>
    internal IReadOnlyList<ScenarioSensor> TruthSensors { get; set; } = [];

    /// <summary>The road of the traffic, and of actors that are <see cref="Actor.OnRoad"/>.</summary>
    public Road? Road { get; set; }

    /// <summary>Seeded vehicles on the road.</summary>
    public Traffic? Traffic { get; set; }

    /// <summary>Seeded walkers in a square.</summary>
    public Crowd? Crowd { get; set; }

    /// <summary>Things that block the view but are never reported, such as walls and buildings.</summary>
    public IReadOnlyList<Obstacle> Obstacles { get; set; } = [];

    /// <summary>Standing things that radars return from but that are not in the truth, such as posts, rails and bridges.</summary>
    public IReadOnlyList<Reflector> Scenery { get; set; } = [];

    /// <summary>How the seed changes each target that does not say so itself.</summary>
    public Variation? Vary { get; set; }

    /// <summary>Whether the truth marks an object as ignored while no sensor can see it.</summary>
    public bool IgnoreHidden { get; set; }

    /// <summary>Lines on the ground, for the replay to draw.</summary>
    public IReadOnlyList<Marking> Markings { get; set; } = [];

    /// <summary>Rain, fog and night.</summary>
    public Weather? Weather { get; set; }

    /// <summary>A truth CSV to take more targets from. Loading a scenario file turns it into <see cref="Targets"/>.</summary>
    public PathsFile? Paths { get; set; }

    /// <summary>Throws a <see cref="Fusion.SettingException"/> for the first value that cannot be simulated.</summary>
    public void Validate() => ScenarioRules.Check(this);
}

/// <summary>Recorded paths to replay.</summary>
public sealed record PathsFile
{
    /// <summary>A truth CSV, relative to the scenario's file. Its first time becomes time 0.</summary>
    public required string File { get; set; }

    /// <summary>The id of the object in it that carries the sensors, if one does.</summary>
    public string? EgoId { get; set; }

    /// <summary>An ego CSV with poses, on the same clock, if the sensors' carrier is not among the objects.</summary>
    public string? EgoFile { get; set; }
}

/// <summary>A standing box that blocks the view of sensors with occlusion.</summary>
public sealed record Obstacle
{
    /// <summary>The centre's x in metres.</summary>
    public required double X { get; set; }

    /// <summary>The centre's y in metres.</summary>
    public required double Y { get; set; }

    /// <summary>Metres along its heading.</summary>
    public required double Length { get; set; }

    /// <summary>Metres across its heading.</summary>
    public required double Width { get; set; }

    /// <summary>Metres above the ground.</summary>
    public double Height { get; set; } = 10;

    /// <summary>Its heading in degrees.</summary>
    public double YawDeg { get; set; }
}

/// <summary>Conditions that shorten the sensors' range and add noise and clutter, differently for each sensor type.</summary>
public sealed record Weather
{
    /// <summary>Millimetres an hour: 2 is light, 25 a downpour.</summary>
    public double Rain { get; set; }

    /// <summary>Metres of visibility in fog; clear air if absent.</summary>
    public double? FogVisibility { get; set; }

    /// <summary>Whether it is dark.</summary>
    public bool Night { get; set; }
}
