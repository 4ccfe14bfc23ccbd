using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>
/// The range of a track that only a camera has seen rests on a guess of its height, so it may lie outside another sensor's gate. When
/// that sensor has a young track at the same place in the image, that track takes over the old one's identity.
/// </summary>
internal sealed class BoxHandover(SensorState[] sensors, TrackBank bank, TrackShapes shapes)
{
    private const double LeastOverlap = 0.5;

    public void HandOver(in SensorScan scan, Associations associations)
    {
        for (int track = 0; scan.Sensor.Model.Camera is null && track < associations.Tracks; track++)
        {
            ref TrackRecord old = ref bank.Records[track];
            if (old is not { Shape.HasGuessedRange: true, Dead: false } || associations.IsHit(track)
                || FindHeir(scan, associations, track, old.Shape.BoxCamera - 1) is not (>= 0 and var heir))
            {
                continue;
            }

            ref TrackRecord young = ref bank.Records[heir];
            ulong contributors = old.ContributorsNow | young.ContributorsNow;
            young = old with { Shape = young.Shape, LastHit = young.LastHit, ContributorsNow = contributors };
            young.Misses[scan.Sensor.Index] = 0;
            old.Dead = true;
        }
    }

    private int FindHeir(in SensorScan scan, Associations associations, int track, int camera)
    {
        (SensorFrame frame, Timestamp time) = (sensors[camera].FrameOn(scan.Ego), scan.Time);
        ImageBox? BoxOf(int index) =>
            bank.MeanOf(index) is var mean ? shapes.PredictBox(bank.Records[index].Shape, camera, frame, mean.X, mean.Y, time) : null;

        if (BoxOf(track) is not { } box)
            return -1;
        (int best, double most) = (-1, LeastOverlap);
        for (int other = 0; other < bank.Count; other++)
        {
            bool isYoung = bank.Records[other] is { Announced: false, Shape.HasGuessedRange: false }
                && (other >= associations.Tracks || associations.IsHit(other));
            if (isYoung && BoxOf(other)?.Overlap(box) is { } overlap && overlap > most)
                (best, most) = (other, overlap);
        }

        return best;
    }
}
