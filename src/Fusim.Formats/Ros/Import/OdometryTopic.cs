using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Messages;
using Fusim.Formats.Ros.Topics;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Import;

/// <summary>
/// A topic of Odometry: the pose of a child frame in a parent, and its twist along its own axes. Either may be left unset.
/// </summary>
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
        HasTurnRates = samples.Any(sample => sample.AngularVelocity != default);
        TwistIsInParent = HasPoses && HasTwists && FitsParentBetter();
    }

    public LoggedTopic Topic { get; }

    public string Parent { get; }

    public string Child { get; }

    public bool HasPoses { get; }

    /// <summary>Some simulators give the velocity along the parent's axes, against the message's definition.</summary>
    public bool TwistIsInParent { get; }

    private bool HasTwists { get; }

    private bool HasTurnRates { get; }

    /// <summary>The states of a frame that is fixed in the child. A rate that the topic never gives is NaN.</summary>
    public IEnumerable<EgoState> States(Pose3D inChild) => samples.Select(sample =>
    {
        // v = v_child + ω x r
        var stated = TwistIsInParent ? sample.Pose.Rotation.Inverse * sample.Velocity : sample.Velocity;
        var velocity = inChild.Rotation.Inverse * (stated + sample.AngularVelocity.Cross(inChild.Position));
        double speed = Math.CopySign(double.Hypot(velocity.X, velocity.Y), velocity.X),
            yawRate = (inChild.Rotation.Inverse * sample.AngularVelocity).Z;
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
            new Pose3D(pose["position"].Vector(), pose["orientation"].Quaternion() ?? Rotation.Identity),
            twist["linear"].Vector(), twist["angular"].Vector());
        return sample.Pose.Position.IsUsable() && sample.Velocity.Length + sample.AngularVelocity.Length < FileLimits.EgoRate
            ? sample
            : throw new InvalidDataException("its pose or twist is not finite, or beyond any vehicle's");
    }

    /// <summary>Compares how far each reading of the twist misses the steps between poses.</summary>
    private bool FitsParentBetter()
    {
        double inChild = 0, inParent = 0, travelled = 0;
        Sample? last = null;
        foreach (var sample in samples)
        {
            var (step, seconds) = (sample.Pose.Position - (last ?? sample).Pose.Position, sample.Time.SecondsSince((last ?? sample).Time));
            inChild += (step - (seconds * (sample.Pose.Rotation * sample.Velocity))).Length;
            inParent += (step - (seconds * sample.Velocity)).Length;
            (travelled, last) = (travelled + step.Length, sample);
        }

        return inChild > 0.1 * travelled && inParent < inChild / 4;
    }

    private sealed record Sample(Timestamp Time, string Parent, string Child, Pose3D Pose, Vector3D Velocity, Vector3D AngularVelocity);
}
