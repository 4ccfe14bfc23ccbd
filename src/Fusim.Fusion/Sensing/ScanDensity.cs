namespace Fusim.Fusion.Sensing;

/// <summary>
/// Refuses a raw point cloud. Each detection may start a track whose gate then holds all its neighbours, so the work grows with the
/// pairs of neighbours. Objects have few each: 700 boxes on one spot, or 2,000 people at two to the square metre, are still taken.
/// </summary>
internal sealed class ScanDensity
{
    private readonly CircleIndex index = new();
    private readonly Buffer<(double X, double Y)> places = new();
    private readonly Buffer<int> near = new();

    public void Check(SensorState sensor, in Scan scan)
    {
        // Close neighbours compete in every scan. The gate of a new track, of unknown speed, is wider, but only until its second hit.
        Check(sensor, scan, metres: 4, allowance: 500_000);
        Check(sensor, scan, metres: 120 / sensor.Stated.RateHz, allowance: 1_500_000);
    }

    private void Check(SensorState sensor, in Scan scan, double metres, long allowance)
    {
        int count = scan.Detections.Length;
        long most = allowance + 32L * count;
        if ((long)count * count <= most)
            return;

        // A sample of m has (m / n)² of the pairs. It clears an ordinary large scan without looking at the rest.
        int sample = (int)(3 * Math.Sqrt(count));
        double share = (double)sample / count;
        if (HasMorePairs(sensor, scan, sample, metres, share * share * most / 2) && HasMorePairs(sensor, scan, count, metres, most))
        {
            throw new SettingException("detections", FormattableString.Invariant(
                $"the scan of '{scan.Sensor}' at {scan.Time} s has {count} detections, with over {most / count} within {metres:0} m")
                + " of each on average. A point cloud must be clustered first, so that an object gives one detection or a few.");
        }
    }

    private bool HasMorePairs(SensorState sensor, in Scan scan, int sample, double metres, double most)
    {
        ReadOnlySpan<Detection> all = scan.Detections.Span;
        SensorFrame frame = sensor.Model.Frame;
        sensor.Model.Frame = SensorFrame.On(default, 0, 0, 0);
        places.Clear();
        for (ulong i = 0, random = 1; i < (ulong)sample; i++)
        {
            // Not every k-th row, which would miss the neighbours in a scan that is sorted by object. The generator is Knuth's.
            random = random * 6364136223846793005 + 1442695040888963407;
            ref readonly Detection detection = ref all[(int)(sample == all.Length ? i : (random >> 33) % (ulong)all.Length)];
            var measurement = new Measurement { Variances = sensor.StatedVariances, Size = sensor.Model.Size };
            for (int k = 0; k < 4; k++)
                measurement.Values[k] = detection[k];
            sensor.Model.Locate(ref measurement);
            if (measurement.IsLocated)
                places.Add() = (measurement.X, measurement.Y);
        }

        sensor.Model.Frame = frame;
        index.Clear(places.Count);
        for (int i = 0; i < places.Count; i++)
            index.Set(i, places[i].X, places[i].Y, 0);
        index.Build();
        long pairs = 0;
        for (int i = 0; i < places.Count && pairs <= most; i++)
        {
            index.Query(places[i].X, places[i].Y, metres, near);
            pairs += near.Count - 1;
        }

        return pairs > most;
    }
}
