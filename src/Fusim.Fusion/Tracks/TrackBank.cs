using System.Runtime.CompilerServices;
using Fusim.Fusion.Filtering;
using Fusim.Fusion.Measuring;

namespace Fusim.Fusion.Tracks;

/// <summary>
/// All tracks at one moment, packed densely: track i is lane i % width of bundle i / width. It is all that a rewind restores.
/// </summary>
internal sealed class TrackBank(int sensors, int modeCount, int capacity = 16)
{
    private readonly Buffer<Mode> modes = new(capacity / Lanes.Count * modeCount);

    public Buffer<TrackRecord> Records { get; } = new(capacity);

    public Buffer<Bundle> Bundles { get; } = new(capacity / Lanes.Count);

    /// <summary>By track, if <see cref="HasExtents"/>.</summary>
    public Buffer<Extent> Extents { get; } = new(0);

    /// <summary>Whether the tracks are boxes. They become so with the first detection that is not of an object's centre.</summary>
    public bool HasExtents { get; private set; }

    public int Count => Records.Count;

    /// <summary>The time of the first scan; null before it.</summary>
    public Timestamp? Started { get; set; }

    /// <summary>The time at which the estimates hold.</summary>
    public Timestamp Time { get; set; }

    /// <summary>By sensor: the mount correction with which the tracks were made.</summary>
    public Offset[] Mounts { get; } = new Offset[sensors];

    /// <summary>By sensor: the revision of its convention with which the tracks were made.</summary>
    public int[] Revisions { get; } = new int[sensors];

    /// <summary>By sensor: the time of its latest scan.</summary>
    public Timestamp[] LatestScans { get; } = new Timestamp[sensors];

    /// <summary>An empty bank for the same sensors and filter, to copy this one into.</summary>
    public TrackBank Blank(bool isReserved = false) => new(sensors, modeCount, isReserved ? capacity : 0);

    [MethodImpl(Inline)]
    public static (int Bundle, int Lane) Place(int track) => ((int)((uint)track / (uint)Lanes.Count), track & (Lanes.Count - 1));

    /// <summary>How many ticks of a clock that began with the first scan fall after one time, up to another.</summary>
    public long TicksBetween(Timestamp from, Timestamp to, long period)
    {
        long zero = Started.GetValueOrDefault().Nanoseconds;
        return (to.Nanoseconds - zero) / period - (from.Nanoseconds - zero) / period;
    }

    public Span<Mode> ModesOf(int bundle) => modes.Span.Slice(bundle * modeCount, modeCount);

    [MethodImpl(Inline)]
    public Kinematics MeanOf(int track)
    {
        var (bundle, lane) = Place(track);
        ref readonly State mean = ref Bundles[bundle].Estimate.Mean;
        return new Kinematics(At(mean.X, lane), At(mean.Y, lane), At(mean.Vx, lane), At(mean.Vy, lane));
    }

    /// <summary>The index of the track with a serial number, or -1.</summary>
    public int Find(long serial)
    {
        int track = Count - 1;
        while (track >= 0 && Records[track].Serial != serial)
            track--;
        return track;
    }

    /// <summary>Metres from a track to a place.</summary>
    public double Distance(int track, double x, double y) =>
        MeanOf(track) is var mean ? Math.Sqrt((x - mean.X) * (x - mean.X) + (y - mean.Y) * (y - mean.Y)) : 0;

    /// <summary>The covariance of a track's position.</summary>
    public Symmetric2 PositionCovarianceOf(int track) => BlockOf(track, 0);

    /// <summary>The covariance of a track's velocity.</summary>
    public Symmetric2 VelocityCovarianceOf(int track) => BlockOf(track, 2);

    /// <summary>
    /// Appends a blank track and returns its index. If that opens a bundle, call <see cref="Pad"/> once its lanes are filled.
    /// </summary>
    public int Add()
    {
        Records.Add() = default;
        Fit();
        return Count - 1;
    }

    /// <summary>Makes room for each track's extent, which is then to be filled.</summary>
    public void AddExtents()
    {
        HasExtents = true;
        Extents.Resize(Count + 64);
        Fit();
    }

    /// <summary>Shows a track's extent in its lane.</summary>
    public void Mirror(int track)
    {
        var (bundle, lane) = Place(track);
        ref Gaussian estimate = ref Bundles[bundle].Estimate;
        ref readonly BoxEstimate box = ref Extents[track].Box;
        for (int i = 0; i < 4; i++)
        {
            At(estimate.Mean[i], lane) = box.Mean[i];
            for (int j = 0; j <= i; j++)
                At(estimate.Covariance[i, j], lane) = box.Covariance[i][j];
        }
    }

    /// <summary>Removes the dead tracks, filling each gap with the last one.</summary>
    public void RemoveDead()
    {
        for (int track = Count - 1; track >= 0; track--)
        {
            if (!Records[track].Dead)
                continue;
            var (to, from) = (Place(track), Place(Count - 1));
            Records[track] = Records[Count - 1];
            LaneCopy.Copy(Bundles[from.Bundle], from.Lane, ref Bundles[to.Bundle], to.Lane);
            for (int m = 0; m < modeCount; m++)
                LaneCopy.Copy(ModesOf(from.Bundle)[m], from.Lane, ref ModesOf(to.Bundle)[m], to.Lane);
            if (HasExtents)
                Extents[track] = Extents[Count - 1];
            Records.Resize(Count - 1);
            Fit();
        }
    }

    /// <summary>Gives the last bundle's spare lanes valid numbers.</summary>
    public void Pad()
    {
        var (last, used) = Place(Count);
        if (used == 0)
            return;
        LaneCopy.Pad(ref Bundles[last], used);
        foreach (ref Mode mode in ModesOf(last))
            LaneCopy.Pad(ref mode, used);
    }

    /// <summary>Makes room for a later copy of another bank. The contents may be lost.</summary>
    public void ReserveLike(TrackBank source)
    {
        Records.ReserveLike(source.Records);
        Bundles.ReserveLike(source.Bundles);
        Extents.ReserveLike(source.Extents);
        modes.ReserveLike(source.modes);
    }

    public void CopyFrom(TrackBank source)
    {
        Records.CopyFrom(source.Records);
        Bundles.CopyFrom(source.Bundles);
        Extents.CopyFrom(source.Extents);
        modes.CopyFrom(source.modes);
        source.Mounts.CopyTo(Mounts, 0);
        source.Revisions.CopyTo(Revisions, 0);
        source.LatestScans.CopyTo(LatestScans, 0);
        (Started, Time, HasExtents) = (source.Started, source.Time, source.HasExtents);
    }

    private void Fit()
    {
        Bundles.Resize((Count + Lanes.Count - 1) / Lanes.Count);
        modes.Resize(Bundles.Count * modeCount);
        Extents.Resize(HasExtents ? Count : 0);
    }

    private Symmetric2 BlockOf(int track, int first)
    {
        var (bundle, lane) = Place(track);
        ref readonly Covariance p = ref Bundles[bundle].Estimate.Covariance;
        return new Symmetric2(At(p[first, first], lane), At(p[first + 1, first], lane), At(p[first + 1, first + 1], lane));
    }
}
