using Fusim.Fusion.Filtering;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Updating;

/// <summary>Keeps a box's length and width possible, and open to correction.</summary>
internal static class BoxSizes
{
    // Metres.
    private const double LeastSize = 0.25, MostLength = 40, MostWidth = 4;

    // The variance that a second adds: to each metre of a size, how many times that for each unit of surplus NIS, and to a standing
    // heading.
    private const double Forget = 0.002, SurpriseForget = 100, ForgetYaw = 0.0002;

    // Sizes are slowly forgotten, since bounds and wrong associations leave them surer than they should be.
    public static void Settle(in SensorScan scan, ref Extent extent, Label label)
    {
        ref BoxEstimate box = ref extent.Box;
        KeepPossible(ref box);
        double dt = Math.Min(scan.Time.SecondsSince(extent.Updated), 1);
        Footprint footprint = box.Footprint;
        var (u, w) = footprint.ToLocal(scan.Frame.X, scan.Frame.Y);
        (double x, double y) = (footprint.Cos / 2, footprint.Sin / 2);
        if (!extent.IsAligned)
        {
            double road = box.Mean.Yaw + Math.IEEERemainder(extent.LaidYaw - box.Mean.Yaw, Math.PI / 2);
            Relax(ref box, BoxPart.Yaw, new() { Yaw = 1 }, (road, BoxLayout.FirstYaw * BoxLayout.FirstYaw), ForgetYaw * dt);
        }

        // So is a size that lies over three sigmas from its class's, and the faster the further.
        double rate = Forget * dt * Math.Max(1, SurpriseForget * (extent.Surprise - 1.5));
        ObjectClass usual = (label.Votes > 3 ? label.Class : null) ?? extent.Class;
        double tooLong = Math.Max(Math.Abs(usual.Length - box.Mean.Length) - 3 * usual.Length * usual.Spread.Length, 0);
        double tooWide = Math.Max(Math.Abs(usual.Width - box.Mean.Width) - 3 * usual.Width * usual.Spread.Width, 0);
        Relax(ref box, BoxPart.Length, new() { X = -Math.Sign(u) * x, Y = -Math.Sign(u) * y, Length = 1 }, extent.PriorLength,
            rate * box.Mean.Length + dt * tooLong * tooLong);
        Relax(ref box, BoxPart.Width, new() { X = Math.Sign(w) * y, Y = -Math.Sign(w) * x, Width = 1 }, extent.PriorWidth,
            rate * box.Mean.Width / 2 + dt * tooWide * tooWide);
        SizePrior.Revise(ref extent, label);
        KeepPossible(ref box);
        extent.Updated = scan.Time;
    }

    // The box was too short, so what was taken for its motion was partly a point that slid along it.
    public static void Stretch(ref BoxEstimate box, in Measurement measurement)
    {
        Footprint own = box.Footprint;
        double u = own.ToLocal(measurement.X, measurement.Y).U, beyond = Math.Max(Math.Abs(u) - own.HalfLength, 0);
        box.Reset(BoxPart.Length, box.Mean.Length + 2 * beyond, 1 + beyond * beyond / 9);
        box.Widen(new() { X = own.Cos, Y = own.Sin }, beyond * beyond / 4);
        box.Widen(new() { Vx = own.Cos, Vy = own.Sin }, beyond * beyond / 2);
    }

    // Moves a size's variance towards the prior's by so much, and its mean by the same share of the way. The near face stays.
    private static void Relax(ref BoxEstimate box, int part, in BoxVector direction, (double Mean, double Variance) prior, double variance)
    {
        double room = prior.Variance - box.Covariance[part][part], share = Math.Min(variance / Math.Max(room, 0.1 * prior.Variance), 1);
        box.Mean.Add(direction, share * (prior.Mean - box.Mean[part]));
        box.Widen(direction, share * Math.Max(room, 0));
    }

    public static void KeepPossible(ref BoxEstimate box)
    {
        for (int part = BoxPart.Length; part <= BoxPart.Width; part++)
        {
            BoxVector row = default;
            row[part] = 1;
            double excess = box.Mean[part] - Math.Clamp(box.Mean[part], LeastSize, part == BoxPart.Length ? MostLength : MostWidth);
            if (excess != 0)
                box.Weigh(row, -excess / box.Covariance[part][part]);
            box.Mean[part] = Math.Max(box.Mean[part], LeastSize);
        }

        box.Mean.Length = Math.Max(box.Mean.Length, LeastSize);
    }
}
