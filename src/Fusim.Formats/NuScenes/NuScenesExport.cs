using System.Globalization;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.NuScenes;

namespace Fusim.Formats.NuScenes;

/// <summary>Tracks as the boxes of a tracking submission. No box depends on a later frame.</summary>
/// <param name="unclassified">The class of tracks that have none. If null they are left out, unless no track has a class.</param>
/// <param name="warn">Told of what was left out or changed.</param>
internal sealed class NuScenesExport(string? unclassified, Action<string>? warn)
{
    // In seconds: the rounding error allowed in a file's times, and the greatest age of tracks that are used for a key frame.
    private const double Rounding = 1e-3, Oldest = 0.25;

    /// <summary>Each key frame's boxes, by its token.</summary>
    /// <param name="samples">One scene's key frames, in order of time.</param>
    /// <param name="frames">Its tracks, in order of time.</param>
    /// <param name="source">The name that error messages give.</param>
    public List<(string Token, SubmittedBox[] Boxes)> Boxes(IReadOnlyList<Sample> samples, IReadOnlyList<TrackFrame> frames, string source)
    {
        bool allCars = unclassified is null && frames.All(frame => frame.Tracks.All(track => track.Shape?.Class is null));
        string? fallback = allCars ? "car" : unclassified;
        var results = new List<(string, SubmittedBox[])>();
        var leftOut = new List<string>();
        int next = 0, used = 0, predicted = 0, crowded = 0;
        foreach (var sample in samples)
        {
            while (next < frames.Count && frames[next].Time <= sample.Time.AddSeconds(Rounding))
                next++;
            double age = next > 0 ? sample.Time.SecondsSince(frames[next - 1].Time) : double.PositiveInfinity;
            (used, predicted) = (used + (age <= Oldest ? 1 : 0), predicted + (age is > Rounding and <= Oldest ? 1 : 0));
            var boxes = new List<SubmittedBox>();
            foreach (var track in age <= Oldest ? frames[next - 1].Tracks : [])
            {
                if ((track.Shape?.Class is { } given ? ClassOf(given) : fallback) is { } name)
                    boxes.Add(BoxOf(track, name, sample, age > Rounding ? age : 0));
                else
                    leftOut.Add(track.Shape?.Class is { } other ? $"of the class {PlainText.Quote(other)}" : "with no class (see --class)");
            }

            crowded += boxes.Count > Submission.MostInSample ? 1 : 0;
            results.Add((sample.Token, Strongest(boxes)));
        }

        if (frames.Count > 0 && used == 0)
        {
            throw new InputException(source, $"its times run from {frames[0].Time} to {frames[^1].Time} s, and none is that of a key " +
                "frame. Name the tracks of this recording, made without --rate.");
        }

        void Warn(string text) => warn?.Invoke($"{source}: {text}");
        if (allCars && used > 0)
            Warn("no track has a class, so all are written as cars. To choose another, add --class.");
        if (predicted > 0)
            Warn($"{predicted} key frames had no tracks at their own time, and took the last ones, moved on. Track without --rate.");
        if (leftOut.Count > 0)
            Warn($"left out {string.Join(", ", leftOut.CountBy(why => why).Take(5).Select(rows => $"{rows.Value} rows {rows.Key}"))}.");
        if (crowded > 0)
            Warn($"{crowded} key frames had over {Submission.MostInSample} tracks, the most allowed. The surest were kept.");
        return results;
    }

    private static string? ClassOf(string name) => Spelling.Find(name, NuScenesClasses.Tracked) ?? name.ToLowerInvariant() switch
    {
        "van" => "car",
        "cyclist" => "bicycle",
        "person" or "child" => "pedestrian",
        _ => null,
    };

    private static SubmittedBox[] Strongest(List<SubmittedBox> boxes) =>
        boxes.Count > Submission.MostInSample ? [.. boxes.OrderByDescending(box => box.Score).Take(Submission.MostInSample)] : [.. boxes];

    private static SubmittedBox BoxOf(Track track, string name, Sample sample, double age)
    {
        var (vx, vy) = double.IsNaN(track.Vx + track.Vy) ? (0, 0) : (track.Vx, track.Vy);
        var shape = (track.Shape ?? new ObjectShape()) with { Class = name };
        var solid = Cuboid.Of(shape, track.X + vx * age, track.Y + vy * age, shape.Yaw ?? track.Yaw);
        var pose = Pose.Level(solid.X, solid.Y, sample.EgoZ + solid.Z + solid.Height / 2, solid.Yaw);
        return new SubmittedBox(
            new MapBox(pose, solid.Width, solid.Length, solid.Height), name, track.Confidence, vx, vy,
            track.Id.ToString(CultureInfo.InvariantCulture));
    }
}
