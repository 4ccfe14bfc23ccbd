using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Frames;
using Fusim.Formats.Ros.Messages;
using Fusim.Formats.Ros.Topics;
using Fusim.Formats.Text;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>Chooses the source of the ego's motion: Odometry, or else tf, or else NavSatFix.</summary>
internal sealed class EgoFinder(string bag, BagContents contents, TransformTree tree, BagClock clock, RosOptions choices,
    Action<string> warn)
{
    /// <param name="sensorFrame">That of a sensor, which shows the vehicle where there are several.</param>
    public BagEgo Find(string sensorFrame)
    {
        var named = choices.Ego is null or RosOptions.NoEgo
            ? null
            : contents.Named(choices.Ego, "--ego", kind => kind is TopicKind.Odometry or TopicKind.Fixes or TopicKind.Transforms);
        var odometry = Candidates(TopicKind.Odometry, named).ConvertAll(topic => new OdometryTopic(topic, clock));
        string frame = EgoFrame(sensorFrame, odometry);
        var ego = FromOdometry(frame, odometry, named is not null)
            ?? (Candidates(TopicKind.Transforms, named) is [var transforms, ..] ? FromTransforms(frame, transforms) : null)
            ?? Candidates(TopicKind.Fixes, named).Select(topic => FromFixes(frame, topic)).FirstOrDefault(found => found is not null);
        if (ego is null && named is not null)
            throw named.Error($"it does not say how {frame} moves. Name the vehicle's frame with --ego-frame, or choose another --ego.");
        if (choices.WorldFrame is { } world && ego?.World != world)
        {
            throw new InputException(bag, $"nothing gives the pose of {frame} in {PlainText.Quote(world)}. " +
                Spelling.Suggest(world, tree.Ancestry(frame).Skip(1).Union(odometry.Select(source => source.Parent))));
        }

        foreach (var topic in contents.Of(kind => kind is TopicKind.Odometry or TopicKind.Fixes))
            topic.PassOver(ego is null ? "not taken for the ego" : "the ego's motion has another source; see --ego");
        if (ego is null && choices.Ego is null && !TransformTree.IsWorld(frame))
            warn($"no Odometry, tf or NavSatFix moves {frame}, so the rig stands still. If it moved, name its frame with --ego-frame.");
        return ego ?? new BagEgo(frame, null, [], EgoSource.None);
    }

    private static IEnumerable<EgoState> Ordered(IEnumerable<EgoState> states) => TimeOrder.Sort(states, state => state.Time);

    /// <summary>
    /// The topics of a kind in order of preference: a localisation filter's output first, and then the one with the most messages.
    /// </summary>
    private List<LoggedTopic> Candidates(TopicKind kind, LoggedTopic? named) => choices.Ego == RosOptions.NoEgo ? [] :
    [
        .. contents.Of(other => other == kind).Where(topic => named is null || topic == named)
            .OrderByDescending(topic => topic.Name.Split('/').Any(word => word is "filtered" or "kinematic_state"))
            .ThenBy(BagTransforms.IsStatic).ThenByDescending(topic => topic.Count),
    ];

    private string EgoFrame(string sensorFrame, List<OdometryTopic> odometry)
    {
        List<string> frames = [.. tree.Frames.Union(odometry.Select(source => source.Child)).Union([sensorFrame])];
        if (choices.EgoFrame?.TrimStart('/') is { } chosen)
        {
            return frames.Contains(chosen)
                ? chosen
                : throw new InputException(bag, $"it has no frame {PlainText.Quote(chosen)}. {Spelling.Suggest(chosen, frames)}");
        }

        // With neither name, it is the highest frame that the sensor is fixed in. For a roadside unit that is the map.
        string top = tree.Ancestry(sensorFrame).Last(frame => IsFixed(sensorFrame, frame));
        return frames.Where(frame => TransformTree.LastPart(frame) is "base_link" or "base_footprint")
            .OrderByDescending(frame => IsFixed(sensorFrame, frame)).ThenByDescending(TransformTree.LastPart, StringComparer.Ordinal)
            .Concat(odometry.Select(source => source.Child).OrderByDescending(frame => IsFixed(sensorFrame, frame)))
            .FirstOrDefault(frame => frame.Length > 0) ?? top;
    }

    private bool IsFixed(string frame, string other) => tree.Path(frame, other)?.Fixed is not null;

    private BagEgo? FromOdometry(string frame, List<OdometryTopic> sources, bool named)
    {
        foreach (var source in sources.Where(source => (choices.WorldFrame ?? source.Parent) == source.Parent))
        {
            var inChild = tree.Path(frame, source.Child.Length == 0 ? frame : source.Child)?.Fixed;
            if (inChild is null && !named)
            {
                source.Topic.PassOver($"its frame {source.Child} is not fixed to {frame}; see --ego");
                continue;
            }

            if (inChild is null)
                warn($"no fixed transform joins {source.Child} to {frame}, so they are taken to be one.");
            if (source.TwistIsInParent)
                warn($"the twist of {source.Topic.Name} fits its poses only along the axes of {source.Parent}, and is read so.");
            source.Topic.Take("the ego's motion");
            var states = EgoRates.Complete(Ordered(source.States(inChild ?? Pose3D.Identity)));
            return source.HasPoses
                ? new BagEgo(frame, source.Parent, states, new($"{source.Topic.Name}, the pose of {frame} in {source.Parent}"))
                : new BagEgo(frame, null, states, new($"{source.Topic.Name}, by dead reckoning, as its pose never changes"));
        }

        return null;
    }

    private BagEgo? FromTransforms(string frame, LoggedTopic topic)
    {
        // odom comes before map, which may jump.
        var above = tree.Ancestry(frame).Skip(1).ToList();
        string? world = choices.WorldFrame ?? above.Find(TransformTree.IsWorld) ?? above.FindLast(other => !IsFixed(frame, other));
        if (world is null || tree.Path(frame, world) is not { } path || !path.Edges.Any())
            return null;
        var fastest = path.Edges.MaxBy(edge => (edge.Moves, edge.Count))!;
        topic.Take("the ego's motion");
        return new BagEgo(frame, world, EgoRates.Complete(States()), new($"{topic.Name}, the pose of {frame} in {world}"));

        IEnumerable<EgoState> States()
        {
            var poseAt = path.Follow();
            foreach (var (time, _) in fastest.Samples)
            {
                var (place, turn) = poseAt(time);
                yield return new EgoState(time, place.X, place.Y, turn.Yaw, double.NaN, double.NaN);
            }
        }
    }

    private BagEgo? FromFixes(string frame, LoggedTopic topic)
    {
        var fixes = topic.Read(Parse).Where(fix => fix.Status >= 0 && fix.Point.IsFix);
        if (fixes.Take(1).ToList() is not [var first])
        {
            topic.PassOver("it has no fix");
            return null;
        }

        var local = new LocalFrame(first.Point);
        var places = Ordered(fixes.Select(fix => (fix.Time, Place: local.ToLocal(fix.Point)))
            .Select(fix => new EgoState(fix.Time, fix.Place.X, fix.Place.Y, double.NaN, double.NaN, double.NaN)));
        var antenna = tree.Path(first.Frame, frame)?.Fixed?.Position ?? default;
        warn($"{topic.Name}: {CourseHeading.Warning(places)}");
        topic.Take("the ego's motion");
        return new BagEgo(frame, null, EgoRates.Complete(CourseHeading.Of(places, antenna)), new(topic.Name, first.Point));

        (Timestamp Time, string Frame, GeoPoint Point, double Status) Parse(RosValue fix, Timestamp logged) => (
            clock.TimeOf(topic, fix.Stamp(), logged), fix.Frame(), new GeoPoint(fix["latitude"].Number, fix["longitude"].Number),
            fix["status"]["status"].Number);
    }
}
