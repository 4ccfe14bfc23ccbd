using Fusim.Formats.Ros.Frames;
using Fusim.Formats.Ros.Topics;

namespace Fusim.Formats.Ros.Import;

/// <summary>Finds the CameraInfo that belongs to a source of image boxes.</summary>
internal sealed class CameraFinder(BagContents contents, RosOptions choices, Action<string> warn)
{
    /// <summary>The lens, and the frame that its topic names. Null if there is no calibration, or several that fit as well.</summary>
    public (CameraLens Lens, string Frame)? Find(ObjectSource boxes, string sensor)
    {
        string name = boxes.Topic.Name;
        bool rectified = RosOptions.Has(choices.Rectified, name) || name.Split('/', '_').Any(word => word is "rect" or "rectified");
        var topics = choices.CameraInfo.FirstOrDefault(pair => RosOptions.Matches(pair.Boxes, name)).Info is { } chosen
            ? [contents.Named(chosen, "--camera-info", IsInfo)]
            : contents.Of(IsInfo);

        // The same frame counts most, and then the longest shared namespace.
        var best = topics
            .SelectMany(topic => topic.Read((info, _) => (Topic: topic, Lens: CameraLens.Of(info, rectified), Frame: info.Frame()))
                .Where(info => info.Lens is not null).Take(1))
            .GroupBy(info => (info.Frame == boxes.Frame, info.Topic.Name.Split('/').AsSpan().CommonPrefixLength(name.Split('/'))))
            .MaxBy(equals => equals.Key)?.ToList();
        if (best is not [(var found, { } lens, var frame)])
            return null;

        found.Take($"the intrinsics of {sensor}");
        if (lens.IsDistorted)
        {
            warn(lens.HasKnownModel
                ? $"the boxes of {name} are taken to be in the raw image, and are undistorted. If they are not, pass --rectified {name}."
                : $"the distortion model of {found.Name}, '{lens.Model}', is unknown, so the boxes of {name} are taken as they are.");
        }

        return (lens, frame);
    }

    private static bool IsInfo(TopicKind kind) => kind == TopicKind.CameraInfo;
}
