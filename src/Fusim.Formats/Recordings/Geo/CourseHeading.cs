using Fusim.Fusion;

namespace Fusim.Formats.Recordings.Geo;

/// <summary>
/// Gives positions a yaw from the way travelled, for a receiver that has no heading. The vehicle is taken to start forwards.
/// </summary>
internal static class CourseHeading
{
    /// <summary>Metres between the fixes that give a direction, so that a standing receiver's noise gives none.</summary>
    private const double Baseline = 2;

    /// <param name="fixes">The antenna's, in order of time. They are read twice at once, so that a long stop holds no memory.</param>
    /// <param name="antenna">Its place in the ego frame.</param>
    public static IEnumerable<EgoState> Of(IEnumerable<EgoState> fixes, Vector3D antenna = default)
    {
        using var anchors = Headed(Anchors(fixes), antenna.X).GetEnumerator();
        if (!anchors.MoveNext())
            yield break;
        var (from, to) = (anchors.Current, anchors.Current);
        foreach (var fix in fixes)
        {
            while (fix.Time > to.Time && anchors.MoveNext())
                (from, to) = (to, anchors.Current);

            // By distance, not by time: a vehicle does not turn while it stands.
            var chord = Between(from, to);
            double share = chord == default ? 0 : Math.Clamp(Between(from, fix).Dot(chord) / chord.Dot(chord), 0, 1);
            double yaw = Wrap(from.Yaw + (share * Wrap(to.Yaw - from.Yaw)));
            var lever = Rotation.AboutZ(yaw) * antenna;
            yield return fix with { X = fix.X - lever.X, Y = fix.Y - lever.Y, Yaw = yaw };
        }
    }

    /// <summary>The warning to give when the heading is taken from the direction of travel.</summary>
    public static string Warning(IEnumerable<EgoState> fixes) => Anchors(fixes).Skip(1).Any()
        ? "it has no heading, so the ego's is taken from the way travelled, which is rough at low speeds."
        : "it has no heading and hardly moves, so the ego is taken to face east.";

    private static IEnumerable<EgoState> Anchors(IEnumerable<EgoState> fixes)
    {
        EgoState? last = null;
        foreach (var fix in fixes)
        {
            if (last is not { } before || Between(before, fix).Length >= Baseline)
                yield return (last = fix).Value;
        }
    }

    /// <summary>Each anchor with the tangent of the circle through it and its neighbours.</summary>
    private static IEnumerable<EgoState> Headed(IEnumerable<EgoState> anchors, double leverAhead)
    {
        EgoState? first = null, last = null;
        (double Yaw, double Length)? behind = null;
        double curvature = 0;
        foreach (var anchor in anchors)
        {
            if (last is { } middle)
            {
                var chord = Between(middle, anchor);
                var (yaw, length) = (chord.Heading, chord.Length);
                if (behind is var (yawBehind, lengthBehind))
                {
                    // No vehicle turns by a right angle between fixes, so it has changed gear.
                    if (Math.Abs(Wrap(yaw - yawBehind)) > Math.PI / 2)
                        (yaw, length) = (yaw + Math.PI, -length);
                    curvature = length * lengthBehind > 0 ? 2 * Wrap(yaw - yawBehind) / (length + lengthBehind) : 0;
                    if (first is { } start)
                        yield return At(start, yawBehind, -lengthBehind);
                    yield return At(middle, yaw, -length);
                    first = null;
                }

                behind = (yaw, length);
            }

            (first, last) = (last is null ? anchor : first, anchor);
        }

        var (lastYaw, lastLength) = behind ?? (0, 0);
        if (first is { } lone && behind is not null)
            yield return At(lone, lastYaw, 0);
        if (last is { } end)
            yield return At(end, lastYaw, lastLength);

        // A chord has the direction of its middle. An antenna ahead of the rear axle moves sideways too: sin(slip) = curvature x lever.
        EgoState At(EgoState anchor, double chordYaw, double chord) =>
            anchor with { Yaw = chordYaw + (curvature * chord / 2) - Math.Asin(Math.Clamp(curvature * leverAhead, -1, 1)) };
    }

    private static Vector3D Between(in EgoState from, in EgoState to) => new(to.X - from.X, to.Y - from.Y, 0);

    private static double Wrap(double angle) => Math.IEEERemainder(angle, Math.Tau);
}
