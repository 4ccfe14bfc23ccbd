using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Management;

/// <summary>Of two confirmed tracks that agree in position and velocity, only the better stays, under the older id.</summary>
internal sealed class DuplicateMerger(SensorState[] sensors) : TrackMerger(period: 200_000_000)
{
    private const double PositionGate = 6, VelocityGate = 9, VelocitySigma = 0.4, YoungSeconds = 1.5;

    // A radar may report a vehicle at more than one place on its body. Sigmas in metres, and the least speed of a vehicle in m/s.
    private const double BodyAlong = 1.4, BodyAcross = 0.5, PointSigma = 0.15, VehicleSpeed = 3;

    // A radar repeats itself, so two of its detections do not prove two objects. Those of any other sensor do.
    private readonly ulong radars = SensorState.RadarsAmong(sensors);

    protected override double Reach(TrackBank bank, int track)
    {
        double body = (bank.Records[track].Contributors & ~radars) == 0 ? BodyAlong : PointSigma;
        return Math.Sqrt(PositionGate * (bank.PositionCovarianceOf(track).Trace + body * body));
    }

    protected override void TryMerge(TrackBank bank, int older, int younger)
    {
        ref TrackRecord first = ref bank.Records[older], second = ref bank.Records[younger];
        ulong both = SeeingBoth(first, second);
        if ((both & ~radars) == 0 && CouldBeOne(first, second, both != 0) && Agree(bank, older, younger, both != 0, second.Distinct))
            Merge(bank, older, younger);
        else
            second.Distinct |= both != 0;
    }

    private static void Merge(TrackBank bank, int older, int younger)
    {
        // The older track stays, unless it has been coasting and the other has found the object again.
        bool stale = bank.Records[younger].LastHit > bank.Records[older].LastHit
            && bank.PositionCovarianceOf(older).Trace > bank.PositionCovarianceOf(younger).Trace;
        Keep(bank, older, younger, stale);
    }

    // Two tracks in one radar scan must agree as they stand; otherwise their uncertainty is allowed for.
    private bool Agree(TrackBank bank, int a, int b, bool inOneScan, bool strictly)
    {
        (Kinematics p, Kinematics q) = (bank.MeanOf(a), bank.MeanOf(b));
        double speed = Math.Sqrt(p.Vx * p.Vx + p.Vy * p.Vy), scale = strictly ? 0.5 : 1;
        bool onBody = speed > VehicleSpeed && (IsRadarOnly(bank.Records[a]) || IsRadarOnly(bank.Records[b]));
        Symmetric2 position = onBody ? Symmetric2.Along(p.Vx / speed, p.Vy / speed, BodyAlong, BodyAcross) : Symmetric2.Round(PointSigma);
        if (!inOneScan)
            position += bank.PositionCovarianceOf(a) + bank.PositionCovarianceOf(b);
        Symmetric2 velocity = Symmetric2.Round(VelocitySigma) + bank.VelocityCovarianceOf(a) + bank.VelocityCovarianceOf(b);
        return position.Distance(p.X - q.X, p.Y - q.Y) < scale * PositionGate
            && velocity.Distance(p.Vx - q.Vx, p.Vy - q.Vy) < scale * VelocityGate;
    }

    private bool IsRadarOnly(in TrackRecord record) => record.Contributors != 0 && (record.Contributors & ~radars) == 0;

    // Two tracks with a past are one object only if a radar repeats it, or if different sensors keep them alive.
    private bool CouldBeOne(in TrackRecord older, in TrackRecord younger, bool inOneScan) =>
        (inOneScan && (IsRadarOnly(older) || IsRadarOnly(younger)))
        || (!younger.Distinct && (younger.SeenFor < YoungSeconds || IsRadarOnly(older) || IsRadarOnly(younger)))
        || (older.Contributors != 0 && younger.Contributors != 0 && (older.Contributors & younger.Contributors) == 0);
}
