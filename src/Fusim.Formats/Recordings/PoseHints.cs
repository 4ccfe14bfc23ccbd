using System.Text.RegularExpressions;
using Fusim.Formats.Text;

namespace Fusim.Formats.Recordings;

/// <summary>
/// Tells by their names the columns and tables that seem to hold the ego's motion, so that none is passed over in silence.
/// </summary>
internal static partial class PoseHints
{
    private const int LinesLookedAt = 20;

    private static readonly string[] PoseWords =
    [
        "lat", "latitude", "lon", "lng", "longitude", "east", "easting", "north", "northing", "utm", "pos", "position", "pose", "heading",
        "compass", "orientation", "quat", "quaternion", "qw",
    ];

    private static readonly string[] AxisWords = ["x", "y", "px", "py", "yaw", "theta", "psi"];

    /// <summary>Words that make a column something else: lat_acc, pos_z, heading_std.</summary>
    private static readonly string[] OtherWords =
    [
        "z", "alt", "cov", "covariance", "var", "std", "sigma", "err", "error", "accuracy", "valid", "status", "type", "rate", "speed",
        "vel", "velocity", "v", "acc", "accel", "acceleration", "twist", "linear", "angular", "gyro", "mag", "pedal", "throttle", "brake",
        "steering", "gear", "zone",
    ];

    /// <summary>Whether a column of the ego's table looks like part of a pose. A bare axis counts only where no pose was read.</summary>
    public static bool IsPoseColumn(string name, bool posed) =>
        Words(name) is var words && !words.Overlaps(OtherWords) && (words.Overlaps(PoseWords) || (!posed && words.Overlaps(AxisWords)));

    /// <summary>Whether a column of a table of detections seems to be about the ego.</summary>
    public static bool IsEgoColumn(string name) => Words(name) is var words
        && (words.Overlaps(["latitude", "longitude"])
            || (words.Overlaps(["ego", "host", "odom", "gps"]) && words.Overlaps([.. PoseWords, .. AxisWords, "speed", "velocity"])));

    /// <summary>Whether a line near the top of a file is the header of poses or of odometry, and not one of objects.</summary>
    public static bool IsPoseTable(string path)
    {
        try
        {
            using var lines = new LineReader(path);
            while (lines.Number < LinesLookedAt && lines.Read())
            {
                if (IsPoseHeader(lines.Line.ToString()))
                    return true;
            }
        }
        catch (InputException)
        {
            // It is not text, so no table.
        }

        return false;
    }

    private static bool IsPoseHeader(string line)
    {
        var words = Words(line);
        bool ofObjects = line.Split(',', ';', '\t', '|', ' ')
            .Any(cell => Spelling.Fold(cell.Trim('"')) is "id" or "trackid" or "objectid" or "sensor" or "class" or "length");
        return !ofObjects
            && (Has("lat", "latitude") && Has("lon", "lng", "long", "longitude")
                || Has("east", "easting") && Has("north", "northing")
                || Has("x", "px") && Has("y", "py") && Has("yaw", "heading", "theta", "psi", "qw", "w")
                || Has("speed", "velocity") && Has("yaw", "yawrate", "heading", "gyro"));

        bool Has(params string[] any) => words.Overlaps(any);
    }

    private static HashSet<string> Words(string name) => [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    // posX is pos and X; GPSLat is GPS and Lat.
    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word();
}
