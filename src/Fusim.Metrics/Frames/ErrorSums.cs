namespace Fusim.Metrics.Frames;

/// <summary>Sums of squared errors, on the way to an RMSE.</summary>
internal struct ErrorSums
{
    private double x, y, longitudinal, lateral, vx, vy, speed;
    private int velocities;
    private KnownSquares length, width, heading, nearest;

    public int Count { get; private set; }

    public void Add(in MatchDetail match)
    {
        Count++;
        x += Square(match.ErrorX);
        y += Square(match.ErrorY);
        longitudinal += Square(match.Longitudinal);
        lateral += Square(match.Lateral);
        length.Add(Square(match.Box.Length));
        width.Add(Square(match.Box.Width));
        heading.Add(Square(match.Box.Heading));
        nearest.Add(match.Box.NearestSquared);
        if (double.IsNaN(match.ErrorVx + match.ErrorVy))
            return;
        velocities++;
        vx += Square(match.ErrorVx);
        vy += Square(match.ErrorVy);
        speed += Square(match.ErrorSpeed);
    }

    public readonly Rmse ToRmse() => new()
    {
        Position = Root(x + y, Count),
        Longitudinal = Root(longitudinal, Count),
        Lateral = Root(lateral, Count),
        X = Root(x, Count),
        Y = Root(y, Count),
        Velocity = Root(vx + vy, velocities),
        Speed = Root(speed, velocities),
        Vx = Root(vx, velocities),
        Vy = Root(vy, velocities),
        Length = length.Rms,
        Width = width.Rms,
        Heading = heading.Rms,
        Nearest = nearest.Rms,
    };

    private static double Square(double value) => value * value;

    private static double? Root(double sum, int count) => count > 0 && double.IsFinite(sum) ? Math.Sqrt(sum / count) : null;

    private struct KnownSquares
    {
        private double sum;
        private int count;

        public readonly double? Rms => Root(sum, count);

        public void Add(double square)
        {
            if (!double.IsNaN(square))
                (sum, count) = (sum + square, count + 1);
        }
    }
}
