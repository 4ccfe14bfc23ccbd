namespace Fusim.Fusion.Filtering;

/// <summary>
/// How a box moves: it accelerates along its heading, and its heading and velocity turn together. The noise grows with speed, so that
/// a box that stands keeps its place and heading.
/// </summary>
internal static class BoxMotion
{
    // Seconds in which an acceleration and a yaw rate fade.
    private const double AccelerationSeconds = 3, TurnSeconds = 1.5;

    // What one second changes: the speed along and across the path in m/s, and the acceleration in m/s².
    private const double Along = 0.2, Across = 0.1, Jerk = 0.7;

    // The same for the path's curvature in 1/m, as long as that changes the lateral acceleration by less than so many m/s².
    private const double Curvature = 0.03, LateralJerk = 1;

    // The share of that noise's variance which a standing box has, and the noise of a walker's velocity in m/s.
    private const double AtRest = 0.2, Walking = 0.35;

    // Below this many m/s a box is likely to be standing, and its speed fades in so many seconds.
    private const double Creep = 0.3, Stopping = 0.5;

    /// <summary>x = f(x), P = F P Fᵀ + scale · Q</summary>
    public static void Predict(ref BoxEstimate box, double dt, double scale, bool walks, bool mayBeFast)
    {
        ref BoxVector x = ref box.Mean;
        var ((sin, cos), (turnSin, turnCos)) = (Angle.SinCos(x.Yaw), Angle.SinCos(x.YawRate * dt));
        double t = Math.Abs(dt), yaw = x.Yaw, speed = box.Speed, moving = speed * speed / (speed * speed + 1);

        // A speed that is not known yet must not fade as if it were known to be small.
        double possible = speed * speed + (mayBeFast ? Math.Max(box.VelocityCovariance.Trace - 1, 0) : 0);
        double rolling = possible * possible / (possible * possible + Creep * Creep * Creep * Creep);
        double kept = 1 / (1 + t * (1 - rolling) / Stopping);
        (turnSin, turnCos) = (kept * turnSin, kept * turnCos);
        var step = new Step(
            dt, cos, sin, turnCos, turnSin, x.Vx, x.Vy, 1 / (1 + t / (Stopping + rolling * AccelerationSeconds)),
                1 / (1 + t / (0.2 + moving * TurnSeconds)));
        step.Transform(ref box.Covariance);
        box.Transpose();
        step.Transform(ref box.Covariance);

        double vx = turnCos * x.Vx - turnSin * x.Vy + x.Acceleration * cos * dt;
        double vy = turnSin * x.Vx + turnCos * x.Vy + x.Acceleration * sin * dt;
        (x.X, x.Y, x.Vx, x.Vy) = (x.X + (x.Vx + vx) * dt / 2, x.Y + (x.Vy + vy) * dt / 2, vx, vy);
        (x.Yaw, x.Acceleration, x.YawRate) = (x.Yaw + x.YawRate * dt, x.Acceleration * step.KeptAcceleration, x.YawRate * step.KeptTurn);

        box.TurnDoubt(yaw);

        double q = scale * t * (AtRest + (1 - AtRest) * moving), turn = Math.Min(Curvature * speed, LateralJerk / (speed + 1e-9));
        (double along, double across, double jerk) = walks ? (Walking, Walking, Jerk / 4) : (Along, Across, Jerk);
        Symmetric2 noise = q * Symmetric2.Along(cos, sin, along, across);
        ref BoxMatrix p = ref box.Covariance;
        (p[BoxPart.Vx].Vx, p[BoxPart.Vx].Vy, p[BoxPart.Vy].Vx, p[BoxPart.Vy].Vy) = (p[BoxPart.Vx].Vx + noise.XX,
            p[BoxPart.Vx].Vy + noise.XY, p[BoxPart.Vy].Vx + noise.XY, p[BoxPart.Vy].Vy + noise.YY);
        (p[BoxPart.Acceleration].Acceleration, p[BoxPart.YawRate].YawRate) = (p[BoxPart.Acceleration].Acceleration + q * jerk * jerk,
            p[BoxPart.YawRate].YawRate + scale * t * turn * turn);
        p[BoxPart.Yaw].Yaw += t * (walks ? 0.1 : 1e-5);
    }

    private readonly record struct Step(
        double Dt, double Cos, double Sin, double TurnCos, double TurnSin, double Vx, double Vy, double KeptAcceleration, double KeptTurn)
    {
        // M = F M, row by row.
        public void Transform(ref BoxMatrix m)
        {
            (BoxVector vx, BoxVector vy) = (default, default);
            vx.Add(m[BoxPart.Vx], TurnCos);
            vx.Add(m[BoxPart.Vy], -TurnSin);
            vx.Add(m[BoxPart.Acceleration], Cos * Dt);
            vx.Add(m[BoxPart.YawRate], -Vy * Dt);
            vy.Add(m[BoxPart.Vx], TurnSin);
            vy.Add(m[BoxPart.Vy], TurnCos);
            vy.Add(m[BoxPart.Acceleration], Sin * Dt);
            vy.Add(m[BoxPart.YawRate], Vx * Dt);
            m[BoxPart.X].Add(m[BoxPart.Vx], Dt / 2);
            m[BoxPart.X].Add(vx, Dt / 2);
            m[BoxPart.Y].Add(m[BoxPart.Vy], Dt / 2);
            m[BoxPart.Y].Add(vy, Dt / 2);
            (m[BoxPart.Vx], m[BoxPart.Vy]) = (vx, vy);
            m[BoxPart.Yaw].Add(m[BoxPart.YawRate], Dt);
            m[BoxPart.Acceleration].Add(m[BoxPart.Acceleration], KeptAcceleration - 1);
            m[BoxPart.YawRate].Add(m[BoxPart.YawRate], KeptTurn - 1);
        }
    }
}
