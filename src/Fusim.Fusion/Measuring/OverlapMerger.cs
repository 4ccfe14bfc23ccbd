using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Measuring;

/// <summary>
/// Replaces each group of a scan's measurements that lie within a distance, and a range rate, of one another by their mean.
/// </summary>
internal sealed class OverlapMerger(double distance, double speed = double.PositiveInfinity)
{
    private readonly CircleIndex index = new();
    private readonly Buffer<int> near = new(), group = new();
    private readonly Buffer<bool> grouped = new();

    public void Merge(in SensorScan scan, Buffer<Measurement> measurements)
    {
        Span<Measurement> all = measurements.Span;
        index.Clear(all.Length);
        for (int m = 0; m < all.Length; m++)
            index.Set(m, all[m].IsLocated ? all[m].X - scan.Frame.X : 0, all[m].IsLocated ? all[m].Y - scan.Frame.Y : 0, 0);
        index.Build();
        grouped.Resize(all.Length).Clear();

        // A group's members all lie at or after its first, so its mean can be written back in place.
        int count = 0;
        for (int m = 0; m < all.Length; m++)
        {
            if (grouped[m])
                continue;
            Gather(scan.Frame, all, m);
            all[count++] = group.Count == 1 ? all[m] : Mean(scan.Sensor.Model, all);
        }

        measurements.Resize(count);
    }

    private void Gather(in SensorFrame frame, ReadOnlySpan<Measurement> all, int first)
    {
        group.Clear();
        (group.Add(), grouped[first]) = (first, true);
        for (int i = 0; i < group.Count && all[first].IsLocated; i++)
        {
            (double x, double y) = (all[group[i]].X, all[group[i]].Y);
            index.Query(x - frame.X, y - frame.Y, distance, near);
            foreach (int other in near.Span)
            {
                if (!grouped[other] && double.Hypot(all[other].X - x, all[other].Y - y) <= distance
                    && !(Math.Abs(all[other].Values[2] - all[group[i]].Values[2]) > speed))
                    (group.Add(), grouped[other]) = (other, true);
            }
        }
    }

    // The member with the least values lends its id and shape, whatever the order of the scan's rows.
    private Measurement Mean(MeasurementModel model, ReadOnlySpan<Measurement> all)
    {
        (Measurement mean, int size) = (all[group[0]], model.Size);
        foreach (int m in group.Span)
        {
            size = Math.Min(size, all[m].Size);
            if ((all[m].Values[0], all[m].Values[1]).CompareTo((mean.Values[0], mean.Values[1])) < 0)
                mean = all[m];
        }

        for (int k = 0; k < size; k++)
        {
            double sum = 0;
            foreach (int m in group.Span)
                sum += model.Residual(k, all[m].Values[k], mean.Values[k]);
            mean.Values[k] += sum / group.Count;
        }

        mean.Size = size;
        model.Locate(ref mean);
        return mean;
    }
}
