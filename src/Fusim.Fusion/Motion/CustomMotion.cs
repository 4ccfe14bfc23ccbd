namespace Fusim.Fusion.Motion;

/// <summary>Runs a user's model one lane at a time, with central differences for its Jacobian.</summary>
internal sealed class CustomMotion(IMotionModel model, ProcessNoise noise)
    : MotionModel(4 + model.Extras.Count, noise.Acceleration, noise.LateralAcceleration)
{
    private const double Step = 1e-3;

    private readonly (double FirstSigma, double Noise)[] extras = [.. model.Extras, default, default];

    public override (double A, double B) FirstSigmas => (extras[0].FirstSigma, extras[1].FirstSigma);

    public override void Advance(in State state, double dt, out State next)
    {
        next = state;
        Span<double> values = stackalloc double[Size];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            for (int i = 0; i < Size; i++)
                values[i] = At(next[i], lane);
            model.Advance(values, dt);
            for (int i = 0; i < Size; i++)
                At(next[i], lane) = values[i];
        }
    }

    public override void Linearise(in State state, double dt, ref StateMatrix jacobian)
    {
        for (int i = 0; i < Size; i++)
        {
            State above = state, below = state;
            above[i] += All(Step);
            below[i] -= All(Step);
            Advance(above, dt, out above);
            Advance(below, dt, out below);
            jacobian[i].SetDifference(above, below);
            jacobian[i].Set(jacobian[i], All(1 / (2 * Step)));
        }
    }

    public override void AddNoise(ref Covariance p, Lanes vx, Lanes vy, double dt, Lanes scale)
    {
        base.AddNoise(ref p, vx, vy, dt, scale);
        p.AA += scale * (extras[0].Noise * extras[0].Noise * dt);
        p.BB += scale * (extras[1].Noise * extras[1].Noise * dt);
    }
}
