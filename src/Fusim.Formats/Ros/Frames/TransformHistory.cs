using System.Runtime.InteropServices;
using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Ros.Bags;
using Fusim.Fusion;

namespace Fusim.Formats.Ros.Frames;

/// <summary>One edge of the tf tree: a frame's poses in its parent. They go to a temporary file once they differ.</summary>
internal sealed class TransformHistory(string parent) : IDisposable
{
    /// <summary>
    /// A transform that is published repeatedly counts as fixed if it varies by less than this, in metres and in the vector part of its
    /// quaternion.
    /// </summary>
    private const double Same = 1e-5;

    private readonly TimeSurvey times = new();
    private Spool? spool;

    public string Parent => parent;

    /// <summary>The pose, unless it moves.</summary>
    public Pose3D Fixed { get; private set; }

    public bool Moves => spool is not null;

    public long Count => times.Rows;

    /// <summary>In order of time.</summary>
    public IEnumerable<(Timestamp Time, Pose3D Pose)> Samples => spool is null
        ? [(times.First, Fixed), (times.Last, Fixed)]
        : TimeOrder.Sort(
            spool.Read().Select(row => (Time: new Timestamp(row.Time), MemoryMarshal.Read<Pose3D>(row.Data.Span))),
            sample => sample.Time, times.Disorder);

    /// <summary>A static transform replaces the one before it, for all times.</summary>
    public void Add(Timestamp time, Pose3D pose, bool isStatic)
    {
        var change = Fixed.Inverse * pose;
        if (Count == 0 || isStatic)
        {
            Fixed = pose;
        }
        else if (!Moves && Math.Max(change.Position.Length, change.Rotation.Axis.Length) > Same)
        {
            spool = new Spool();
            Store(times.First, Fixed);
            Store(times.Last, Fixed);
        }

        times.Add(time);
        Store(time, pose);
    }

    /// <summary>The pose at times that mostly rise: interpolated between samples, and held beyond them.</summary>
    public Func<Timestamp, Pose3D> Follow()
    {
        if (!Moves)
            return _ => Fixed;
        var (samples, window) = (Samples.GetEnumerator(), new List<(Timestamp Time, Pose3D Pose)>());
        return time =>
        {
            while ((window.Count == 0 || window[^1].Time < time) && samples.MoveNext())
            {
                window.Add(samples.Current);
                if (window.Count > 64 && time.SecondsSince(window[window.Count / 2].Time) > EgoCursor.Memory)
                    window.RemoveRange(0, window.Count / 2);
            }

            int before = window.FindLastIndex(sample => sample.Time <= time);
            if (before < 0 || before == window.Count - 1)
                return window[Math.Max(before, 0)].Pose;
            var (a, b) = (window[before], window[before + 1]);
            return a.Pose.Interpolate(b.Pose, time.SecondsSince(a.Time) / b.Time.SecondsSince(a.Time));
        };
    }

    public void Dispose() => spool?.Dispose();

    private void Store(Timestamp time, Pose3D pose) => spool?.Add(time.Nanoseconds, MemoryMarshal.AsBytes([pose]));
}
