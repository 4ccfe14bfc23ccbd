namespace Fusim.Simulation.Paths;

/// <summary>Finds where two curves cross, as the time of each there, by ever finer chords. Either may stand still for a while.</summary>
internal static class PathCrossing
{
    private const int FirstChords = 96, LaterChords = 15, Refinements = 6;

    /// <summary>The crossing that comes first along the first curve; null if there is none within the spans.</summary>
    public static (double First, double Second)? Find(TimedCurve first, TimedCurve second) => Find(first, second, depth: 0);

    private static (double First, double Second)? Find(TimedCurve first, TimedCurve second, int depth)
    {
        int chords = depth == 0 ? FirstChords : LaterChords;
        Vec[] a = first.Points(chords), b = second.Points(chords);
        for (int i = 0; i < chords; i++)
        {
            for (int j = 0; j < chords; j++)
            {
                if (Cross(a[i], a[i + 1], b[j], b[j + 1]) is not var (alongFirst, alongSecond))
                    continue;
                if (depth == Refinements)
                    return (first.TimeAt((i + alongFirst) / chords), second.TimeAt((j + alongSecond) / chords));

                // Chords may cross where their curves do not; then the search goes on along the coarser ones.
                var found = Find(first.Around(i, chords), second.Around(j, chords), depth + 1);
                if (found is not null || depth > 0)
                    return found;
            }
        }

        return null;
    }

    // a + s (b - a) = c + t (d - c)
    private static (double S, double T)? Cross(Vec a, Vec b, Vec c, Vec d)
    {
        const double Slack = 1e-6;
        Vec along = b - a, other = d - c;
        double area = along.Cross(other);
        if (area * area <= Slack * Slack * along.LengthSquared * other.LengthSquared)
            return null;
        double s = (c - a).Cross(other) / area, t = (c - a).Cross(along) / area;
        return s is >= -Slack and <= 1 + Slack && t is >= -Slack and <= 1 + Slack ? (s, t) : null;
    }

    /// <summary>A curve between two times.</summary>
    internal readonly record struct TimedCurve(Func<double, Vec> At, double From, double To)
    {
        public double TimeAt(double share) => double.Lerp(From, To, Math.Clamp(share, 0, 1));

        public TimedCurve Around(int chord, int chords) => new(At, TimeAt((chord - 1.0) / chords), TimeAt((chord + 2.0) / chords));

        public Vec[] Points(int chords)
        {
            var points = new Vec[chords + 1];
            for (int i = 0; i <= chords; i++)
                points[i] = At(TimeAt((double)i / chords));
            return points;
        }
    }
}
