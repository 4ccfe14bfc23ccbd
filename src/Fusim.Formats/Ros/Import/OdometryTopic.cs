using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Messages;
using Fusim.Formats.Ros.Topics;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>A topic of Odometry: the pose of a child frame in a parent, and its twist along its own axes. Either may be left unset.</summary>
internal sealed class OdometryTopic
{
    private readonly IEnumerable<Sample> samples;

    public OdometryTopic(LoggedTopic topic, BagClock clock)
    {
        Topic = topic;
        samples = topic.Read((message, logged) => Parse(message, clock.TimeOf(topic, message.Stamp(), logged)));
        var first = samples.First();
        (Parent, Child) = (first.Parent, first.Child);
        HasTwists = samples.Any(sample => sample.Velocity != default);
        HasPoses = !HasTwists || samples.Any(sample => sample.Pose.Position != first.Pose.Position);
        HasTurnRates = samples.Any(sample => sample.Spin != default);
    }

    public LoggedTopic Topic { get; }

    public string Parent { get; }

    public string Child { get; }

    public bool HasPoses { get; }

    private bool HasTwists { get; }

    private bool HasTurnRates { get; }

    /// <summary>The states of a frame that is fixed in the child. A rate that the topic never gives is NaN.</summary>
    public IEnumerable<EgoState> States(Pose3D inChild) => samples.Select(sample =>
    {
        // v = v_child + ω x r
        var velocity = inChild.Rotation.Inverse * (sample.Velocity + sample.Spin.Cross(inChild.Position));
        double speed = Math.CopySign(double.Hypot(velocity.X, velocity.Y), velocity.X), yawRate = (inChild.Rotation.Inverse * sample.Spin).Z;
        var (place, turn) = sample.Pose * inChild;
        return HasPoses
            ? new EgoState(sample.Time, place.X, place.Y, turn.Yaw, HasTwists ? speed : double.NaN, HasTurnRates ? yawRate : double.NaN)
            : EgoState.FromOdometry(sample.Time, speed, yawRate);
    });

    private static Sample Parse(RosValue message, Timestamp time)
    {
        var (pose, twist) = (message["pose"]["pose"], message["twist"]["twist"]);
        var sample = new Sample(
            time, message.Frame(), message["child_frame_id"].FrameName(),
            new Pose3D(pose["position"].Vector(), pose["orientation"].Quaternion() ?? Rotation.None),
            twist["linear"].Vector(), twist["angular"].Vector());
        return sample.Pose.Position.IsUsable() && sample.Velocity.Length + sample.Spin.Length < FileLimits.EgoRate
            ? sample
            : throw new InvalidDataException("its pose or twist is not finite, or beyond any vehicle's");
    }

    private sealed record Sample(Timestamp Time, string Parent, string Child, Pose3D Pose, Vector3D Velocity, Vector3D Spin);
}
