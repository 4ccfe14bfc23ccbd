using System.Numerics;
using System.Runtime.Intrinsics;
using Fusim.Fusion.Association;
using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Consistency;

/// <summary>
/// Checks each sensor's positions against the other sensors', on a few kept scans. While they agree that costs little. When one keeps
/// disagreeing, its mistakes are searched, and so are those of the sensors that it disagrees with, to see whose explains more.
/// </summary>
internal sealed class PositionAudit
{
    // Seconds between kept scans while all agree and while one is suspect, and between searches at first and at most.
    private const double CalmSeconds = 0.45, AlertSeconds = 0.15, FirstWait = 0.4, LongestWait = 16, DistrustedWait = 1.6;

    // Shares of the matches that a sensor's detection probability promises: below the first it is suspect, a mistake must restore the
    // second, and below the third it agrees with nothing.
    private const double SuspectShare = 0.62, RestoredShare = 0.5, NoShare = 0.33;

    // The share of its own objects that the others must find to bear it out, and how much of the past each kept scan retains.
    private const double BorneOutShare = 0.7, Memory = 0.8;

    // A mistake must add so many matches, and this share of all, or the last if the calibration has had to act. One that does not
    // double them takes a full set of scans.
    private const double LeastGain = 4, GainShare = 0.15, StrainedGain = 0.05;

    // Scenery matches much by chance, so until a radar that sees it is known to be mistaken, the share of matches must grow by this much.
    private const double SceneryGain = 0.8;
    private const int LeastScans = 5, AllScans = ScanSamples.Depth - 1;

    // It must also find this many times as much as a small change of mount, which is left to the calibration.
    private const double MountMargin = 1.04;

    // The radians by which a road may slope against the ego, and the seconds for which that, or a chance fit, may last.
    private const double SteepestRoad = 0.1, RepeatSeconds = 3;

    // A mistake is beyond doubt if less than this share of its matches remain without it.
    private const double ClearShare = 0.2;

    // Another sensor's mistake explains the disagreement as well if it gains this share as much.
    private const double RivalShare = 0.75;

    private readonly SensorState[] sensors;
    private readonly ScanSamples[] samples;
    private readonly AgreementScorer scorer;
    private readonly ConventionSearch search;
    private readonly Convention[] conventions;
    private readonly Case[] cases;
    private readonly ulong cameras;
    private Timestamp? origin;
    private double alertUntil = 1;

    /// <param name="sensors">The rig.</param>
    /// <param name="conventions">By sensor, what has been found so far.</param>
    /// <param name="bank">The tracks.</param>
    /// <param name="ego">Its poses.</param>
    /// <param name="searchesClock">Whether a wrong clock can be corrected.</param>
    public PositionAudit(SensorState[] sensors, Convention[] conventions, TrackBank bank, EgoHistory ego, bool searchesClock)
    {
        (this.sensors, this.conventions, cases) = (sensors, conventions, new Case[sensors.Length]);
        cameras = SensorState.CamerasAmong(sensors);
        samples = [.. sensors.Select(sensor => new ScanSamples(sensor, bank, ego))];
        scorer = new AgreementScorer(sensors, samples, ego);
        search = new ConventionSearch(sensors, scorer, searchesClock);
    }

    /// <summary>Call when a sensor's data is read in a new way. What it saw before says nothing of the others.</summary>
    public void Restart(int sensor)
    {
        samples[sensor].ForgetSightings();
        foreach (ref Case other in cases.AsSpan())
            (other.Doubt, other.Scans, other.Wait, other.SearchAt) = (0, 0, 0, 0);
    }

    /// <summary>Takes a scan, and returns a better convention for some sensor if it has found one.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="raw">Its detections as they were given.</param>
    /// <param name="associations">Null if it was not fused.</param>
    /// <param name="isStrained">Whether the calibration has had to correct the sensor, which a mistake may be behind.</param>
    public Finding? Observe(in SensorScan scan, ReadOnlySpan<Detection> raw, Associations? associations, bool isStrained)
    {
        SensorState sensor = scan.Sensor;
        ref Case own = ref cases[sensor.Index];
        double now = scan.Time.SecondsSince(origin ??= scan.Time), period = now < alertUntil ? AlertSeconds : CalmSeconds;
        if (Math.Floor(now / period) <= Math.Floor(own.KeptAt / period) && samples[sensor.Index].Count > 0)
            return null;
        own.KeptAt = now;
        samples[sensor.Index].Add(scan, raw, associations);

        // A verdict falls with its only witness.
        if (own is { Kind: > 0, SoleWitness: not 0 }
            && cases[BitOperations.TrailingZeroCount(own.SoleWitness)].ConvictedAt > own.ConvictedAt)
            return Acquit(sensor, own.SoleWitness);

        // With three points, the raw position is the nearest of them, and no other sensor's sighting is of that.
        own.GivesOutlines |= raw is [{ Shape.Outline: not null }, ..];
        if (sensor.Model is CustomModel || sensor.StatedConvention.Trusted < 2 || own.GivesOutlines)
            return null;

        // Errors that last can fit a mistake by chance, but not for long. A verdict falls once new scans fit better without it.
        double unchanged = own.Kind > 0 ? scorer.Score(sensor, new(sensor.StatedConvention) { Mount = default(Offset) }, 1).Found : 0;
        ref readonly Convention current = ref conventions[sensor.Index];
        Tally last = scorer.Score(sensor, new(current), 1);
        own.Regret = own.Kind > 0 ? Math.Max(own.Regret + unchanged - last.Found, 0) : 0;
        if (own.Regret > LeastGain / 2)
            return Acquit(sensor, Witnesses(sensor, sensor.StatedConvention, AllScans));

        // A CUSUM of the matches that are lacking.
        own.Doubt = Math.Clamp(own.Doubt + SuspectShare * Promise(sensor, last) - last.Found, 0, 2 * LeastGain);
        own.Found = new(Memory * Memory * own.Found.Found, Memory * Memory * own.Found.Expected);
        own.Finding = Recent(own.Finding, new(last.Found, Promise(sensor, last)));
        for (int other = 0; other < sensors.Length; other++)
            cases[other].Found += scorer.ByWitness[other] with { Expected = Promise(sensor, scorer.ByWitness[other]) };

        // A sensor that only misses objects, and whose own the others do find, is blind and not mistaken.
        bool isFollowed = own.Kind > 0 || current.Trusted < 2 || isStrained;
        bool isBorneOut = own.Found.Expected > LeastGain / 2 && own.Found.Found > BorneOutShare * own.Found.Expected;
        own.Scans = own.Doubt > 0 || isFollowed ? Math.Min(own.Scans + (last.Expected > 0 || own.Scans > 0 ? 1 : 0), AllScans) : 0;
        if (isStrained && !own.WasStrained && own.Wait < LongestWait / 4)
            (own.Scans, own.SearchAt, own.Wait) = (Math.Max(own.Scans, LeastScans / 2), 0, 0);
        own.WasStrained = isStrained;
        double share = own.Finding.Found / (own.Finding.Expected + 1e-9);
        (own.SearchAt, own.Wait, own.SearchedShare) = share < own.SearchedShare / 2 ? default : (own.SearchAt, own.Wait, own.SearchedShare);
        if (((own.Doubt > LeastGain / 4 && !isBorneOut) || isStrained) && now > own.SearchAt - LeastScans * AlertSeconds)
            alertUntil = now + CalmSeconds;
        if (own.Scans < LeastScans || now < own.SearchAt || ((own.Doubt < LeastGain / 2 || isBorneOut) && !isFollowed))
            return null;
        own.Wait = Math.Clamp((own.Scans < AllScans ? 2 : 4) * own.Wait, FirstWait, current.Trusted < 2 ? DistrustedWait : LongestWait);
        (own.SearchAt, own.SearchedShare) = (now + own.Wait, share);
        return Diagnose(sensor, own.Scans, now);
    }

    private static Tally Recent(Tally past, Tally next) =>
        next.Expected == 0 ? past : new Tally(Memory * past.Found, Memory * past.Expected) + next;

    private static double Promise(
        SensorState sensor, Tally tally) => tally.Expected * Math.Min(sensor.Stated.DetectionProbability ?? 0.8, 0.9);

    private bool Explains(SensorState sensor, in SearchResult result, int scans)
    {
        ref readonly Case own = ref cases[sensor.Index];

        // For a moment, a free figure can make any one object fit.
        bool fitsAnything = !result.IsDiscrete && result.Best.Expected <= scans * (sensors.Length - 1);

        // Once the calibration has had to act, something is surely wrong, and the only question is what explains it best.
        bool isAmongScenery = sensor.Estimate.SeesScenery && own.Kind <= 0 && !(own.WasStrained && result.IsDiscrete);
        double share = isAmongScenery ? SceneryGain : own.WasStrained ? StrainedGain : GainShare;
        return result.Gain > Math.Max(LeastGain, Math.Min(share, GainShare) * result.Best.Found)
            && result.Best.Found > RestoredShare * Promise(sensor, result.Best)
            && result.Best.Found * result.Current.Expected >= (1 + share) * result.Current.Found * result.Best.Expected
            && result.Best.Found > (result.IsDiscrete ? result.Calibrated / MountMargin : MountMargin * result.Calibrated + 0.5)
            && (scans >= AllScans - 3 || (result.Gain > result.Best.Found / 2 && !fitsAnything));
    }

    // Between two that explain as much: late stamps are likelier than early ones, and a LiDAR is taken to be right.
    private static double Favour(SensorState sensor, in SearchResult result) =>
        result.GainShare * (result.Convention.ClockOffset > sensor.StatedConvention.ClockOffset ? 1.3
            : result.Convention.ClockOffset == sensor.StatedConvention.ClockOffset && sensor.Stated.Type != SensorType.Lidar ? 1.25 : 1);

    private Finding? Diagnose(SensorState sensor, int scans, double now)
    {
        Convention current = conventions[sensor.Index];
        SearchResult result = search.Search(sensor, current, scans);

        // A mistake that was taken up too early gives way to the calibration, once that explains more.
        if (cases[sensor.Index].Kind > 0 && result.Calibrated > Math.Max(result.Best.Found, result.Current.Found + LeastGain) * MountMargin)
            return Acquit(sensor, Witnesses(sensor, current, scans));
        if (result.Kind > 0 && result.Kind == cases[sensor.Index].Kind && result.Gain < result.Best.Found / 2)
        {
            // A clock is refined by the calibration.
            bool isBetter = result.Best.Found > 1.02 * result.Current.Found && scans >= AllScans - 3
                && result.Convention.ClockOffset == current.ClockOffset;
            return isBetter ? new(sensor.Index, result.Convention.WithVelocitiesOf(current)) { IsNew = false } : null;
        }
        if (!Explains(sensor, result, scans))
            return scans >= AllScans - 3 && current.Trusted >= 2 ? Distrust(sensor, scans) : null;

        if (MayBeSlope(sensor, result) && !IsRepeated(sensor, result.Kind, now))
            return null;
        ulong witnesses = Witnesses(sensor, result.Convention, scans);
        (SensorState blamed, int rival, double rivalGain) = (sensor, -1, 0);
        for (ulong left = current.Trusted < 2 ? 0 : witnesses; left != 0; left &= left - 1)
        {
            SensorState other = sensors[BitOperations.TrailingZeroCount(left)];
            if (other.Model is CustomModel || cases[other.Index].GivesOutlines)
                continue;
            SearchResult theirs = search.Search(other, conventions[other.Index], scans);
            if (MountMargin * (theirs.Calibrated - theirs.Current.Found) > result.Gain && !Explains(other, theirs, scans))
                return null;
            if (Explains(other, theirs, AllScans) && Favour(other, theirs) > Favour(blamed, result))
                (blamed, other, result, theirs) = (other, blamed, theirs, result);
            (rival, rivalGain) = theirs.GainShare > rivalGain ? (other.Index, theirs.GainShare) : (rival, rivalGain);
        }

        // With a third sensor, an even match is worth waiting out.
        bool isAmbiguous = rivalGain > RivalShare * result.GainShare;
        if (isAmbiguous && sensors.Length > 2 && scans < AllScans)
            return null;
        ulong agreeing = Witnesses(blamed, result.Convention, scans);
        if (MayBeChance(blamed, result, agreeing) && !IsRepeated(blamed, result.Kind, now))
            return null;
        if (Retract(blamed, witnesses) is { } retraction)
            return retraction;
        ref Case verdict = ref cases[blamed.Index];
        (verdict.Kind, verdict.ConvictedAt, verdict.SoleWitness) = (result.Kind, now, BitOperations.IsPow2(agreeing) ? agreeing : 0);
        return new(blamed.Index, WithVelocities(blamed, result.Convention)) { Witnesses = agreeing, Rival = isAmbiguous ? rival : -1 };
    }

    // If one sensor was corrected on the word of a single other, and now a third disagrees with both, that other is the likelier culprit.
    private Finding? Retract(SensorState third, ulong witnesses)
    {
        foreach (SensorState earlier in sensors)
        {
            ref Case other = ref cases[earlier.Index];
            if (earlier == third || other.Kind <= 0 || (other.SoleWitness & witnesses & ~third.Bit) == 0 || other.WasRetracted)
                continue;
            other.WasRetracted = true;
            return Acquit(earlier, other.SoleWitness);
        }
        return null;
    }

    // The sensor is read as the rig states again.
    private Finding Acquit(SensorState sensor, ulong witnesses)
    {
        cases[sensor.Index].Kind = 0;
        return new(sensor.Index, sensor.StatedConvention) { Witnesses = witnesses };
    }

    // A sloping road looks like a camera's roll or pitch, but not for long.
    private static bool MayBeSlope(SensorState sensor, in SearchResult result) =>
        Math.Abs(result.Convention.Roll - sensor.StatedConvention.Roll) + Math.Abs(result.Convention.Pitch) is > 0 and <= SteepestRoad;

    // A camera's ranges are so vague that, with no other witness, a few objects can fit almost any mistake while their errors last.
    // A lens is the exception: it moves the bearings, which are sharp.
    private bool MayBeChance(SensorState sensor, in SearchResult result, ulong witnesses) =>
        (sensors.Length == 2 ? cameras != 0 : witnesses != 0 && (witnesses & ~cameras) == 0)
        && result.Convention.Lens == sensor.StatedConvention.Lens && result.Current.Found > ClearShare * result.Best.Found;

    // Whether the same kind of mistake was also found some seconds ago, on other scans. If not, the next search is set for then.
    private bool IsRepeated(SensorState sensor, int kind, double now)
    {
        ref Case own = ref cases[sensor.Index];
        double since = own.Suspicion is var (earlier, first) && earlier == kind && now - first < 3 * RepeatSeconds ? first : now;
        (own.Suspicion, own.SearchAt) = ((kind, since), since + RepeatSeconds);
        return now >= own.SearchAt;
    }

    // What has been found of the velocities still holds unless the unit has changed. An axis that turns round takes its velocity along.
    private Convention WithVelocities(SensorState sensor, in Convention found)
    {
        Convention current = conventions[sensor.Index];
        Vector256<double> factor = found.Scale / current.Scale;
        if (current.Trusted < 2 || Math.Abs(factor[0]) != 1 || (sensor.Model.Size > 3 && (Math.Abs(factor[1]) != 1 || current.Trusted < 4)))
            return found;
        return sensor.Model.Size > 3
            ? found.WithVelocitiesOf(current).With(2, factor[0]).With(3, factor[1]) : found.WithVelocitiesOf(current);
    }

    private ulong Witnesses(SensorState sensor, in Convention convention, int scans)
    {
        scorer.Score(sensor, new(convention), scans);
        ulong bits = 0;
        for (int other = 0; other < sensors.Length; other++)
            bits |= scorer.ByWitness[other].Expected >= LeastGain ? 1ul << other : 0;
        return bits;
    }

    // No mistake explains it. It is distrusted if it finds nothing of what two others agree on, and reports other things there.
    // A radar that sees scenery does both in any street with people and parked cars.
    private Finding? Distrust(SensorState sensor, int scans)
    {
        Convention current = conventions[sensor.Index];
        Tally own = scorer.Score(sensor, new(current), scans);
        if (sensor.Estimate.SeesScenery || own.Found > NoShare * Promise(sensor, own) || Promise(sensor, own) < 4.5 * LeastGain)
            return null;
        ulong sound = 0;
        (double clutter, Tally denied) = (scans * (sensor.Stated.ClutterPerScan ?? 1), default);
        for (ulong left = Witnesses(sensor, current, scans); left != 0; left &= left - 1)
        {
            SensorState other = sensors[BitOperations.TrailingZeroCount(left)];
            Tally all = scorer.Score(other, new(conventions[other.Index]), scans), ofIt = scorer.ByWitness[sensor.Index];
            var rest = new Tally(all.Found - ofIt.Found, all.Expected - ofIt.Expected);
            sound |= rest.Found > Math.Max(LeastGain, RestoredShare * Promise(other, rest)) ? other.Bit : 0;
            denied += ofIt with { Expected = Promise(other, ofIt) };
        }
        int witnesses = BitOperations.PopCount(sound);
        bool hasFalseTracks = denied.Expected > scans / 2.5 && denied.Found < NoShare * denied.Expected;
        double mostExposed = clutter + 3 * Math.Sqrt(clutter) + (own.Found + NoShare * own.Expected) / Math.Max(witnesses, 1);
        if (witnesses < 2 || !(hasFalseTracks || scorer.CountExposed(sensor, scans, sound) > mostExposed)
            || search.Calibrate(sensor, scans) > RestoredShare * Promise(sensor, own))
            return null;
        Convention firstOnly = sensor.StatedConvention with { Trusted = 1 };
        bool keepsFirst = sensor.Model is not CartesianModel
            && scorer.Score(sensor, new(firstOnly), scans).Found > 0.8 * Promise(sensor, own);
        cases[sensor.Index].Kind = 0;
        return new(sensor.Index, firstOnly with { Trusted = keepsFirst ? 1 : 0 }) { Witnesses = sound };
    }

    // What is held against one sensor. Times are seconds since the first scan.
    private struct Case
    {
        public double KeptAt, ConvictedAt, Doubt, Wait, SearchAt;

        /// <summary>Of late, against what was promised: what it found of the others' objects, and what they found of its own.</summary>
        public Tally Finding, Found;

        /// <summary>A CUSUM of the matches that it has lost by being read with the mistake that was adopted.</summary>
        public double Regret;

        /// <summary>The share that it found when it was last searched. If that halves, the search does not wait.</summary>
        public double SearchedShare;

        /// <summary>How many of its kept scans date from since the doubt began, and the kind of mistake that it is taken to make.</summary>
        public int Scans, Kind;

        /// <summary>The bit of the other sensor on whose word alone that mistake was adopted, if there was only one.</summary>
        public ulong SoleWitness;

        public bool WasStrained, WasRetracted, GivesOutlines;

        /// <summary>A kind of mistake that must be found again, and when it first was.</summary>
        public (int Kind, double Since)? Suspicion;
    }
}
