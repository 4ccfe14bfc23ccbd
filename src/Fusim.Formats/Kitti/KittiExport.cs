using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Metrics.Kitti;
using Fusim.Simulation;

namespace Fusim.Formats.Kitti;

/// <summary>Tracks as the rows of a KITTI result file. No row depends on a later frame.</summary>
internal static class KittiExport
{
    /// <summary>
    /// The tracks that are visible in the camera's image, at times that are whole frames. A track that has lost its image box is coasting,
    /// and is left out. A track that never had one is projected into the image. A track without a class gets the likeliest of the
    /// recording's classes.
    /// </summary>
    /// <exception cref="SettingException">The tracks are not on KITTI's clock.</exception>
    public static IEnumerable<KittiObject> Rows(Sensor camera, Recording recording, IEnumerable<TrackFrame> frames)
    {
        var (pinhole, sensor) = (new Pinhole(camera.Intrinsics!, camera.Mount), new SensorState(camera, 0));
        var (poses, guessed) = (EgoHistory.Of(recording.Ego), new Dictionary<long, string>());
        string[] types =
        [
            .. recording.Scans.SelectMany(scan => scan.Detections.ToArray()).Select(detection => detection.Shape?.Class).OfType<string>()
                .Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty("car"),
        ];
        var (everBoxed, convention) = (new HashSet<long>(), Convention.Of(camera));
        bool anyWhole = false, anyOther = false;
        foreach (var (time, tracks) in frames)
        {
            var (frame, rest) = Math.DivRem(time.Nanoseconds, KittiFrame.Nanoseconds);
            if (frame is < 0 or >= KittiFrame.MostFrames)
                throw new SettingException("time", $"{time} s is no KITTI frame; frame n is at time n / 10, from 0.");
            (rest == 0 ? ref anyWhole : ref anyOther) = true;
            if (rest != 0)
                continue;

            var pose = poses.At(time);
            foreach (var track in tracks.Select(WithClass))
            {
                if (track.Shape?.Box is not null)
                    everBoxed.Add(track.Id);
                if ((everBoxed.Contains(track.Id) ? track.Shape?.Box : Project(track, pose)) is not { } box)
                    continue;
                var solid = KittiFrame.FromEgo(In(SensorFrame.On(pose, 0, 0, 0), track));
                yield return new KittiObject((int)frame, track.Id, Capitalised(track.Shape!.Class!), box, solid)
                {
                    Score = track.Confidence > 0 ? track.Confidence : 1,
                };
            }
        }

        if (anyOther && !anyWhole)
            throw new SettingException("time", "no time is a whole number of frames; track with --rate 10.");

        ImageBox? Project(in Track track, in EgoState pose) =>
            pinhole.Outline(In(sensor.FrameOn(pose), track)) is var box && (box is null || convention.KeepsValues)
                ? box
                : pinhole.Cut(new Decoder(camera, convention, pose).Encode(box.Value));

        Track WithClass(Track track)
        {
            if (track.Shape?.Class is { Length: > 0 })
                return track;
            if (!guessed.TryGetValue(track.Id, out string? type))
                guessed[track.Id] = type = track.Shape?.Box is { } box ? BoxClassifier.ByProportions(types, box) : types[0];
            return track with { Shape = (track.Shape ?? new ObjectShape()) with { Class = type } };
        }
    }

    private static Cuboid In(SensorFrame frame, Track track)
    {
        var (x, y) = frame.ToLocal(track.X, track.Y);
        return Cuboid.Of(track.Shape, x, y, (track.Shape?.Yaw ?? track.Yaw) - frame.Yaw);
    }

    private static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
