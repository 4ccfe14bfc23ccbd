using System.IO.Enumeration;

namespace Fusim.Formats.Ros;

/// <summary>What to take from a bag, and how. What is absent is worked out from the bag. A topic's name may have * for any text.</summary>
internal sealed record RosOptions
{
    /// <summary>As <see cref="Ego"/>: the rig stands still.</summary>
    public const string NoEgo = "none";

    /// <summary>The object topics that become sensors; all if there is none.</summary>
    public IReadOnlyList<string> Topics { get; init; } = [];

    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>The topic of the ego's motion.</summary>
    public string? Ego { get; init; }

    public string? EgoFrame { get; init; }

    public string? WorldFrame { get; init; }

    public string? Truth { get; init; }

    public string? Tracks { get; init; }

    /// <summary>Topics of image boxes, each with its CameraInfo topic.</summary>
    public IReadOnlyList<(string Boxes, string Info)> CameraInfo { get; init; } = [];

    /// <summary>Topics whose boxes are in the rectified image.</summary>
    public IReadOnlyList<string> Rectified { get; init; } = [];

    /// <summary>Topics whose Doppler velocity is positive when approaching.</summary>
    public IReadOnlyList<string> FlipDoppler { get; init; } = [];

    /// <summary>Topics from whose velocities the ego's has been taken out.</summary>
    public IReadOnlyList<string> OverGround { get; init; } = [];

    /// <summary>A folder of .msg files.</summary>
    public string? Definitions { get; init; }

    /// <summary>Every name that must match a topic.</summary>
    public IEnumerable<string> Named => new[] { Ego == NoEgo ? null : Ego, Truth, Tracks }.OfType<string>()
        .Concat([.. Topics, .. Exclude, .. Rectified, .. FlipDoppler, .. OverGround])
        .Concat(CameraInfo.SelectMany(pair => new[] { pair.Boxes, pair.Info }));

    public static bool Matches(string? pattern, string topic) =>
        pattern is not null && FileSystemName.MatchesSimpleExpression(pattern.TrimStart('/'), topic.TrimStart('/'), ignoreCase: false);

    public static bool Has(IEnumerable<string> patterns, string topic) => patterns.Any(pattern => Matches(pattern, topic));

    public bool LeavesOut(string topic, bool hasObjects) => !Matches(Truth, topic) && !Matches(Tracks, topic)
        && (Has(Exclude, topic) || (hasObjects && Topics.Count > 0 && !Has(Topics, topic)));
}
