using System.CommandLine;
using Fusim.Formats;
using Fusim.Formats.Ros;

namespace Fusim.Cli.Frame;

/// <summary>The options that choose a bag's topics and frames.</summary>
internal sealed class RosFlags(Command command)
{
    private readonly Option<string[]?> topics = Many(command, "--topics", "Make sensors only of these topics. A * stands for any text.");
    private readonly Option<string[]?> exclude = Many(command, "--exclude", "Leave these topics out.");
    private readonly Option<string?> ego =
        One(command, "--ego", "TOPIC", "The Odometry, tf or NavSatFix topic of the ego's motion, or 'none'; the first of those if absent.");
    private readonly Option<string?> egoFrame = One(command, "--ego-frame", "FRAME", "The vehicle's frame; base_link if absent.");
    private readonly Option<string?> worldFrame = One(command, "--world-frame", "FRAME", "The frame of the ego's poses, such as map.");
    private readonly Option<string?> truth = One(command, "--truth", "TOPIC", "Write this topic's objects as truth.csv.");
    private readonly Option<string?> tracks =
        One(command, "--tracks", "TOPIC", $"Write this topic's objects as {RosRecording.TracksName}, to score them.");
    private readonly Option<string[]?> cameraInfo =
        Many(command, "--camera-info", "The CameraInfo topic of a topic of image boxes.", "BOXES=INFO");
    private readonly Option<string[]?> rectified = Many(command, "--rectified", "These topics' boxes are in the rectified image.");
    private readonly Option<string[]?> flipDoppler = Many(command, "--flip-doppler", "These radars' Doppler is positive when approaching.");
    private readonly Option<string[]?> overGround =
        Many(command, "--over-ground", "These topics' velocities are over ground, not relative to the sensor.");
    private readonly Option<string?> definitions =
        One(command, "--definitions", "DIR", "A folder of packages with .msg files, for a bag that holds no definitions.");

    public RosOptions Get(ParseResult args) => new()
    {
        Topics = args.CommaList(topics) ?? [],
        Exclude = args.CommaList(exclude) ?? [],
        Ego = args.GetValue(ego),
        EgoFrame = args.GetValue(egoFrame),
        WorldFrame = args.GetValue(worldFrame)?.TrimStart('/'),
        Truth = args.GetValue(truth),
        Tracks = args.GetValue(tracks),
        CameraInfo = Array.ConvertAll(args.CommaList(cameraInfo) ?? [], pair => pair.Split('=') is [var boxes, var info]
            ? (boxes, info)
            : throw new InputException($"--camera-info {pair}", "it needs two topics, as in /camera/detections=/camera/camera_info.")),
        Rectified = args.CommaList(rectified) ?? [],
        FlipDoppler = args.CommaList(flipDoppler) ?? [],
        OverGround = args.CommaList(overGround) ?? [],
        Definitions = args.GetValue(definitions),
    };

    private static Option<string?> One(Command command, string name, string value, string description) =>
        Added(command, new Option<string?>(name) { Description = description, HelpName = value });

    private static Option<string[]?> Many(Command command, string name, string description, string value = "a,b") =>
        Added(command, new Option<string[]?>(name) { Description = description, HelpName = value });

    private static Option<T> Added<T>(Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }
}
