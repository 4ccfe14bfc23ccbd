using System.Text.Json;
using Fusim.Fusion;
using Fusim.Reports.Html;

namespace Fusim.Reports.Runs;

/// <summary>Writes the replay's frames as rows of numbers. Names and sets of sensors are written once, and referred to by index.</summary>
internal sealed class FrameRows(Utf8JsonWriter json, PageClock clock)
{
    private static readonly string[] SharedColumns = ["x", "y", "vx", "vy", "yaw", "length", "width", "class", "height"];

    private readonly OrderedDictionary<string, int> names = [];
    private readonly OrderedDictionary<ulong, int> feeds = [];

    public void Write(IEnumerable<Frame> frames, EgoPoses ego)
    {
        json.Key("trackColumns").Strings(["id", .. SharedColumns, "varX", "covXY", "varY", "feed", "object", "confidence", "unscored"]);
        json.Key("truthColumns").Strings(["id", .. SharedColumns, "track", "occluded", "unscored"]);
        json.Key("frames").Objects(frames, frame =>
        {
            var pose = ego.At(frame.Time);
            clock.Write(json.Key("time"), frame.Time);
            json.Key("ego").Array([pose.X, pose.Y, pose.Yaw, pose.Speed], value => json.Fixed(value, 5));
            json.Key("tracks").Array(frame.Tracks, WriteTrack);
            json.Key("truth").Array(frame.Truth, WriteTruth);
        });
        json.Key("names").Strings(names.Keys);
        json.Key("feeds").Array(feeds.Keys, json.SetBits);
    }

    private void WriteTrack(Frame.Estimate estimate)
    {
        var track = estimate.Track;
        json.WriteStartArray();
        json.WriteNumberValue(track.Id);
        WriteShared(track.X, track.Y, track.Vx, track.Vy, track.Shape?.Yaw ?? track.Yaw, track.Shape);
        json.Significant(track.VarX, 4);
        json.Significant(track.CovXY, 4);
        json.Significant(track.VarY, 4);
        feeds.TryAdd(track.Sensors, feeds.Count, out int feed);
        json.WriteNumberValue(feed);
        WriteName(estimate.Object);
        json.Fixed(track.Confidence, 2);
        if (!estimate.IsScored)
            json.WriteBooleanValue(true);
        json.WriteEndArray();
    }

    private void WriteTruth(Frame.TrueObject trueObject)
    {
        var truth = trueObject.Object;
        json.WriteStartArray();
        WriteName(truth.Id);
        WriteShared(truth.X, truth.Y, truth.Vx, truth.Vy, truth.Yaw ?? truth.Shape?.Yaw, truth.Shape);
        json.Fixed(trueObject.Track, 0);
        if (truth.Occluded || truth.Ignore)
            json.WriteBooleanValue(truth.Occluded);
        if (truth.Ignore)
            json.WriteBooleanValue(true);
        json.WriteEndArray();
    }

    private void WriteShared(double x, double y, double vx, double vy, double? yaw, ObjectShape? shape)
    {
        json.Fixed(x);
        json.Fixed(y);
        json.Fixed(vx);
        json.Fixed(vy);
        json.Fixed(yaw, 4);
        json.Fixed(shape?.Length, 2);
        json.Fixed(shape?.Width, 2);
        WriteName(shape?.Class);
        json.Fixed(shape?.Height, 2);
    }

    private void WriteName(string? name)
    {
        if (name is null)
        {
            json.WriteNullValue();
            return;
        }

        names.TryAdd(name, names.Count, out int index);
        json.WriteNumberValue(index);
    }
}
