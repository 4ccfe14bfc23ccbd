namespace Fusim.Fusion;

/// <summary>A motion model of your own. Its state is x, y, vx, vy in the world frame, then up to two values of its own.</summary>
public interface IMotionModel
{
    /// <summary>For each value of its own, which starts at zero: its standard deviation then, and how far it wanders in a second.</summary>
    IReadOnlyList<(double FirstSigma, double Noise)> Extras => [];

    /// <summary>Moves a state forward, without noise.</summary>
    void Advance(Span<double> state, double seconds);
}
