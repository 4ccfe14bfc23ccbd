using Fusim.Fusion;

namespace Fusim.Metrics;

/// <summary>How well tracks follow the truth, over the times in the truth. A mean over nothing is null.</summary>
public sealed record Scores
{
    /// <summary>Metres: the mean GOSPA of a frame, with p = 1 and alpha = 2.</summary>
    public double Gospa { get; set; }

    /// <summary>The part of <see cref="Gospa"/> that is the distance between matched pairs.</summary>
    public double GospaLocalisation { get; set; }

    /// <summary>The part of <see cref="Gospa"/> that is missed objects.</summary>
    public double GospaMissed { get; set; }

    /// <summary>The part of <see cref="Gospa"/> that is false tracks.</summary>
    public double GospaFalse { get; set; }

    /// <summary>Metres: the mean OSPA of a frame, with p = 1.</summary>
    public double Ospa { get; set; }

    /// <summary>Higher-order tracking accuracy, from 0 to 1.</summary>
    public double Hota { get; set; }

    /// <summary>HOTA's detection accuracy.</summary>
    public double DetA { get; set; }

    /// <summary>HOTA's association accuracy.</summary>
    public double AssA { get; set; }

    /// <summary>Multiple-object tracking accuracy; at most 1.</summary>
    public double Mota { get; set; }

    /// <summary>Metres: the mean distance of MOTA's matches.</summary>
    public double? Motp { get; set; }

    /// <summary>How often an object was matched to another track than its last one.</summary>
    public int IdSwitches { get; set; }

    /// <summary>How often an object was matched again after a gap.</summary>
    public int Fragmentations { get; set; }

    /// <summary>The F1 score of the best lasting pairing of objects and tracks.</summary>
    public double Idf1 { get; set; }

    /// <summary>The errors of GOSPA's matches.</summary>
    public Rmse Rmse { get; set; } = new();

    /// <summary>The mean normalised squared position error of the matches; 2 is consistent.</summary>
    public double? Nees { get; set; }

    /// <summary>How many matches had a covariance, and so entered <see cref="Nees"/>.</summary>
    public int NeesSamples { get; set; }

    /// <summary>How many times the truth has.</summary>
    public int Frames { get; set; }

    /// <summary>Objects with no track within the cutoff, summed over frames.</summary>
    public int Missed { get; set; }

    /// <summary>Tracks with no object within the cutoff, summed over frames.</summary>
    public int FalseTracks { get; set; }

    /// <summary>The share of all objects in all frames that had a track.</summary>
    public double? Availability { get; set; }

    /// <summary>The false tracks, each counted once, that lay where the ego was to drive within 2 s; null without an ego.</summary>
    public int? FalseInPath { get; set; }

    /// <summary>The figures of the whole scene again, with the objects that are hidden ignored.</summary>
    public Scores? Visible { get; set; }

    /// <summary>The figures of each class of object, by its name in lower case.</summary>
    public IReadOnlyDictionary<string, PartScores>? Classes { get; set; }

    /// <summary>The figures of each band of distance from the ego that is not empty: 0-10, 10-30, 30-50, 50-100 and 100+ metres.</summary>
    public IReadOnlyDictionary<string, PartScores>? Ranges { get; set; }

    /// <summary>Each object's own figures, by id, in order of appearance.</summary>
    public IReadOnlyDictionary<string, TargetScores> Targets { get; set; } = new Dictionary<string, TargetScores>();

    /// <summary>Each identity switch, in order of time.</summary>
    public IReadOnlyList<IdentitySwitch> Switches { get; set; } = [];

    /// <summary>How the raised faults compare with the injected ones; null unless both were given.</summary>
    public FaultScores? Faults { get; set; }

    /// <summary>What a reader of the figures must know, such as that the tracks were interpolated.</summary>
    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>The object that came nearest to the ego. It is not among the targets if it was never in the truth.</summary>
    internal (string Id, double Gap)? Conflict { get; set; }

    /// <summary>
    /// Every figure under its JSON path, such as <c>gospa</c>, <c>rmse.lateral</c> or <c>targets.lead.timeToTrack</c>, always in the
    /// same order. Null becomes NaN.
    /// </summary>
    /// <param name="includeTargets">Whether to add the figures of each object, which come last.</param>
    public IReadOnlyDictionary<string, double> Flatten(bool includeTargets = true) => FlatScores.Of(this, includeTargets);
}

/// <summary>Root-mean-square errors of matched tracks, in metres and metres a second; null where nothing was matched.</summary>
public sealed record Rmse
{
    /// <summary>The distance.</summary>
    public double? Position { get; set; }

    /// <summary>Along the ego's heading.</summary>
    public double? Longitudinal { get; set; }

    /// <summary>Across the ego's heading.</summary>
    public double? Lateral { get; set; }

    /// <summary>The length of the velocity's error.</summary>
    public double? Velocity { get; set; }

    /// <summary>The error of the velocity's length.</summary>
    public double? Speed { get; set; }

    /// <summary>Along the world's x.</summary>
    public double? X { get; set; }

    /// <summary>Along the world's y.</summary>
    public double? Y { get; set; }

    /// <summary>Of the velocity along the world's x.</summary>
    public double? Vx { get; set; }

    /// <summary>Of the velocity along the world's y.</summary>
    public double? Vy { get; set; }

    /// <summary>Of the length, where both the object and its track have one.</summary>
    public double? Length { get; set; }

    /// <summary>Of the width, where both have one.</summary>
    public double? Width { get; set; }

    /// <summary>Of the heading, in radians, where the truth has one. A box that faces backwards counts as right.</summary>
    public double? Heading { get; set; }

    /// <summary>Of the point nearest to the ego, where the truth has a size. A track with no size is a point.</summary>
    public double? Nearest { get; set; }
}

/// <summary>How well one object was tracked.</summary>
public sealed record TargetScores
{
    /// <summary>The errors of its matches.</summary>
    public Rmse Rmse { get; set; } = new();

    /// <summary>The share of its frames in which it had a track.</summary>
    public double Availability { get; set; }

    /// <summary>Seconds from when it was first in view and not hidden to its first match from then on; null if it had none.</summary>
    public double? TimeToTrack { get; set; }

    /// <summary>How often it was matched to another track than its last one.</summary>
    public int IdSwitches { get; set; }

    /// <summary>Metres: the least gap between its true box and the ego's. 0 is contact. Null without an ego, as are those below.</summary>
    public double? ClosestApproach { get; set; }

    /// <summary>When the gap was first that small.</summary>
    public Timestamp? ClosestApproachTime { get; set; }

    /// <summary>Metres: the gap at its first match.</summary>
    public double? RangeAtTrack { get; set; }

    /// <summary>Seconds from its first match to the first contact, or else the closest approach; negative if matched later.</summary>
    public double? TtcAtTrack { get; set; }

    /// <summary>The constant deceleration, in m/s², that the ego needs from the first match on; null if that came after contact.</summary>
    public double? DecelerationAtTrack { get; set; }

    /// <summary>Seconds: its longest spell without a track, from its first match until contact or the end.</summary>
    public double? LongestLoss { get; set; }
}

/// <summary>An object that was matched to another track than its last one.</summary>
public sealed record IdentitySwitch
{
    /// <summary>The first frame with the new track.</summary>
    public Timestamp Time { get; set; }

    /// <summary>The object's id.</summary>
    public string Target { get; set; } = "";

    /// <summary>The old track's id.</summary>
    public long From { get; set; }

    /// <summary>The new track's id.</summary>
    public long To { get; set; }
}
