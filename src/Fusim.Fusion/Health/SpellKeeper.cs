using Fusim.Fusion.Lifecycle;
using Fusim.Fusion.Pipeline;
using Fusim.Fusion.Sensing;

namespace Fusim.Fusion.Health;

/// <summary>Sums one sensor's hits and misses of each witness into spells, and judges each spell as seen or lost.</summary>
internal sealed class SpellKeeper
{
    private const double SpellSeconds = 0.44, LongestSpell = 3;

    // A failed sensor is taken to keep this share of its detections. A log-likelihood ratio of Decisive makes a spell count in full.
    private const double Remnant = 0.1, Decisive = 5;

    // An object that only one sensor has ever seen may be its ghost, and is believed only when older than ghosts usually get.
    private const double GhostAge = 2, LoneTrust = 0.6, HiddenTrust = 0.1;

    // Half the width and the most half length of what may hide an object, in metres: a bus.
    private const double HalfWidth = 1.3, HalfLength = 5;

    private static readonly double HitOdds = Math.Log(Remnant);

    private readonly SensorState sensor;
    private readonly CoverageCheck coverage;
    private double usual, usualScans = 10, expected, missOdds, leastScans, recentHits, recentScans;

    public SpellKeeper(SensorState sensor, CoverageCheck coverage)
    {
        (this.sensor, this.coverage, Missed) = (sensor, coverage, new MissedRegions(sensor));
        Expect(usual = sensor.Stated.DetectionProbability ?? 0.5);
    }

    public MissedRegions Missed { get; }

    /// <summary>The share of recent scans that found a witness in view.</summary>
    public double? DetectionProbability => recentScans > 0 ? recentHits / recentScans : null;

    /// <summary>
    /// Call when a scan has been counted in the testimony. <paramref name="haunted"/> has the bits of sensors that see ghosts.
    /// </summary>
    [System.Runtime.CompilerServices.MethodImpl(Numerics.LaneMath.Inline)]
    public void Advance(ScanWork work, Witness witness, ref Testimony testimony, double now, ulong haunted)
    {
        int scans = testimony.Hits + testimony.Misses;
        if (scans == 1 || (now - testimony.SpellStart >= SpellSeconds && scans >= leastScans))
            StartNext(work, witness, ref testimony, now, haunted);
    }

    private void StartNext(ScanWork work, Witness witness, ref Testimony testimony, double now, ulong haunted)
    {
        Kinematics mean = work.Bank.MeanOf(witness.Track);
        var (x, y) = work.Frame.ToLocal(mean.X, mean.Y);
        if (testimony.Hits + testimony.Misses > 1)
        {
            if (now - testimony.SpellStart < LongestSpell + 2 * leastScans / sensor.Stated.RateHz)
                Close(work, witness, testimony, now, (x, y), haunted);
            testimony.Hits = testimony.Misses = testimony.BackedMisses = 0;
        }

        (testimony.SpellStart, testimony.StartX, testimony.StartY) = (now, (float)x, (float)y);
    }

    /// <summary>Whether the sensor has missed a track too often in a row, where it should have had a clear view.</summary>
    public bool Denies(ScanWork work, int track)
    {
        // Asked again only now and then, since the search for what hides it takes time.
        int beyond = work.Bank.Records[track].Misses[sensor.Index] - (int)(leastScans + 1);
        if (beyond < 0 || beyond % 3 != 0)
            return false;
        Kinematics mean = work.Bank.MeanOf(track);
        var (x, y) = work.Frame.ToLocal(mean.X, mean.Y);
        return IsWellInside(x, y) && coverage.Region?.Contains(x, y) != true && !IsHidden(work, track);
    }

    // Whether a track that this sensor does see stands in the way. One that it has lost too explains nothing.
    private static bool IsHidden(ScanWork work, int track)
    {
        Kinematics target = work.Bank.MeanOf(track);
        (double x, double y) = (target.X - work.Frame.X, target.Y - work.Frame.Y);
        double range = Math.Sqrt(x * x + y * y);
        (x, y) = (x / range, y / range);
        for (int other = 0; other < work.OldTracks; other++)
        {
            ref readonly TrackRecord record = ref work.Bank.Records[other];
            if (other == track || !record.Confirmed || record.Misses[work.Sensor.Index] > 4)
                continue;
            Kinematics mean = work.Bank.MeanOf(other);
            (double dx, double dy) = (mean.X - work.Frame.X, mean.Y - work.Frame.Y);
            double along = dx * x + dy * y, across = Math.Abs(dx * y - dy * x);
            if (along < -1 || along > range - 1 || across > HalfWidth + HalfLength)
                continue;
            double speed = Math.Sqrt(mean.Vx * mean.Vx + mean.Vy * mean.Vy);
            if (across < HalfWidth + HalfLength * (speed > 1 ? Math.Abs(mean.Vx * y - mean.Vy * x) / speed : 0.4))
                return true;
        }

        return false;
    }

    // Near the edge of view a small error of the track or of a mount puts the object outside.
    private bool IsWellInside(double x, double y) => sensor.View.Margin(x, y) > 0.5 + 0.05 * Math.Min(Math.Sqrt(x * x + y * y), 60);

    private void Close(ScanWork work, Witness witness, in Testimony testimony, double now, (double X, double Y) place, ulong haunted)
    {
        ref readonly TrackRecord record = ref work.Bank.Records[witness.Track];
        ulong others = record.Fed & ~(1ul << sensor.Index);
        double loss = Math.Clamp((testimony.Hits * HitOdds + testimony.Misses * missOdds) / Decisive, -1, 1), trust = 1;
        if (loss > 0)
        {
            if (testimony.BackedMisses < 0.7 * testimony.Misses || others == 0 || !IsWellInside(place.X, place.Y))
                return;
            bool isHidden = IsHidden(work, witness.Track), isLost = testimony.Hits == 0;
            if (!witness.IsCorroborated
                && (work.Time.SecondsSince(record.Born) < GhostAge || witness.Conviction <= 0 || (others & ~haunted) == 0))
                return;
            trust = (isHidden ? HiddenTrust : 1) * (witness.IsCorroborated ? 1 : LoneTrust);
            if (isLost && record.Id != 0)
                Missed.Note(record.Id, work.Time.AddSeconds(testimony.SpellStart - now), work.Time, place, isHidden);
        }

        Learn(testimony);
        (float x, float y) = ((float)(place.X + testimony.StartX) / 2, (float)(place.Y + testimony.StartY) / 2);
        coverage.Add(new Spell
        {
            Time = now,
            X = x,
            Y = y,
            Bearing = float.NaN,
            Loss = (float)loss,
            Trust = (float)trust,
            Object = (int)witness.Serial,
            SeenBy = others,
        });
    }

    private void Learn(in Testimony testimony)
    {
        int scans = testimony.Hits + testimony.Misses;
        (recentHits, recentScans) = (0.99 * recentHits + testimony.Hits, 0.99 * recentScans + scans);
        if (sensor.Stated.DetectionProbability is not null || testimony.Hits == 0)
            return;
        usualScans = Math.Min(usualScans + scans, 3000);
        usual += (testimony.Hits - scans * usual) / usualScans;
        if (Math.Abs(usual - expected) > 0.02)
            Expect(usual);
    }

    private void Expect(double probability)
    {
        expected = probability;
        double p = Math.Clamp(probability, 0.02, 0.8);
        missOdds = Math.Log((1 - Remnant * p) / (1 - p));
        leastScans = Decisive / missOdds;
    }
}
