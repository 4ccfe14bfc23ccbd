using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics;

/// <summary>One frame as GOSPA matched it, for plots. The three GOSPA parts are in metres and add up to the frame's GOSPA.</summary>
internal sealed record FrameDetail(
    Timestamp Time,
    IReadOnlyList<MatchDetail> Matches,
    IReadOnlyList<TruthObject> Missed,
    IReadOnlyList<Track> FalseTracks,
    double GospaLocalisation,
    double GospaMissed,
    double GospaFalse)
{
    /// <summary>The objects that are not scored.</summary>
    public IReadOnlyList<TruthObject> Ignored { get; init; } = [];

    /// <summary>The tracks on those objects, which are neither matched nor false.</summary>
    public IReadOnlyList<Track> Excused { get; init; } = [];
}

/// <summary>A matched pair. Errors are track less truth; what needs a covariance or a true velocity is NaN without one.</summary>
/// <param name="Truth">The object.</param>
/// <param name="Track">Its track, moved to the truth's time if the clocks differ.</param>
/// <param name="Cos">Of the ego's heading.</param>
/// <param name="Sin">Of the ego's heading.</param>
/// <param name="Distance">The metres that GOSPA counts: to the object's centre, or to its outline.</param>
/// <param name="Box">The errors of the track's box.</param>
internal readonly record struct MatchDetail(TruthObject Truth, Track Track, double Cos, double Sin, double Distance, BoxErrors Box)
{
    public double ErrorX => Track.X - Truth.X;

    public double ErrorY => Track.Y - Truth.Y;

    public double ErrorVx => Track.Vx - Truth.Vx;

    public double ErrorVy => Track.Vy - Truth.Vy;

    public double Longitudinal => Cos * ErrorX + Sin * ErrorY;

    public double Lateral => Cos * ErrorY - Sin * ErrorX;

    public double ErrorSpeed => Math.Sqrt(Track.Vx * Track.Vx + Track.Vy * Track.Vy) - Math.Sqrt(Truth.Vx * Truth.Vx + Truth.Vy * Truth.Vy);

    // e' P^-1 e
    public double Nees => HasCovariance
        ? (ErrorX * ErrorX * Track.VarY - 2 * ErrorX * ErrorY * Track.CovXY + ErrorY * ErrorY * Track.VarX) / Determinant
        : double.NaN;

    private double Determinant => Track.VarX * Track.VarY - Track.CovXY * Track.CovXY;

    private bool HasCovariance => Track.VarX > 0 && Determinant > 0;
}
