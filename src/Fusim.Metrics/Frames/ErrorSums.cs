namespace Fusim.Metrics.Frames;

/// <summary>Sums of squared errors, on the way to an RMSE.</summary>
internal struct ErrorSums
{
    private double x, y, longitudinal, lateral, vx, vy, speed;
    private int velocities;

    public int Count { get; private set; }

    public void Add(in MatchDetail match)
    {
        Count++;
        x += Square(match.ErrorX);
        y += Square(match.ErrorY);
        longitudinal += Square(match.Longitudinal);
        lateral += Square(match.Lateral);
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
    };

    private static double Square(double value) => value * value;

    private static double? Root(double sum, int count) => count > 0 && double.IsFinite(sum) ? Math.Sqrt(sum / count) : null;
}
