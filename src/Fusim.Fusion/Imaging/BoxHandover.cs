using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Imaging;

/// <summary>
/// The range of a track that only a camera has seen rests on a guess of its height, so it may lie outside another sensor's gate. When
/// that sensor has a young track at the same place in the image, that track takes over the old one's identity.
/// </summary>
internal sealed class BoxHandover(ShapeKeeper shapes) : TrackerPart
{
    private const double LeastOverlap = 0.5;

    public override void Updated(ScanWork work)
    {
        if (!shapes.InUse || shapes.Cameras[work.Sensor.Index] is not null)
            return;
        for (int track = 0; track < work.OldTracks; track++)
        {
            ref TrackRecord old = ref work.Bank.Records[track];
            if (old is not { Dead: false, Shape.HasGuessedRange: true } || work.PairOfTrack[track] >= 0
                || FindHeir(work, track, old.Shape.BoxCamera - 1) is not (>= 0 and var heir))
            {
                continue;
            }

            ref TrackRecord young = ref work.Bank.Records[heir];
            young = old with { Shape = young.Shape, LastHit = young.LastHit, FedNow = old.FedNow | young.FedNow };
            young.Misses[work.Sensor.Index] = 0;
            old.Dead = true;
        }
    }

    private int FindHeir(ScanWork work, int track, int camera)
    {
        SensorFrame frame = work.Sensors[camera].FrameOn(work.Ego);
        ImageBox? BoxOf(int index)
        {
            Kinematics mean = work.Bank.MeanOf(index);
            return shapes.Expect(work.Bank.Records[index].Shape, camera, frame, mean.X, mean.Y, work.Time);
        }

        if (BoxOf(track) is not { } box)
            return -1;
        (int best, double most) = (-1, LeastOverlap);
        foreach (int fed in work.TrackOfMeasurement.Span)
        {
            bool isYoung = fed >= 0 && work.Bank.Records[fed] is { Id: 0, Shape.HasGuessedRange: false };
            if (isYoung && BoxOf(fed)?.Overlap(box) is { } overlap && overlap > most)
                (best, most) = (fed, overlap);
        }

        return best;
    }
}
