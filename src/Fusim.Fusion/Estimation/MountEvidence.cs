using Fusim.Fusion.Filtering;

namespace Fusim.Fusion.Estimation;

/// <summary>The normal equations A δ = b of an unknown offset δ.</summary>
internal readonly record struct MountEvidence(Symmetric3 Information, Offset Pull)
{
    /// <summary>What is assumed of a sensor that is known to have moved.</summary>
    private static readonly Symmetric3 Moved = Symmetric3.Precision(0.5, 0.1);

    private static readonly Symmetric3 Anything = Symmetric3.Precision(30, 3);

    /// <summary>The most likely offset of a sensor that has moved.</summary>
    public Offset Estimate => Covariance * Pull;

    public Symmetric3 Covariance => (Information + Moved).Inverse();

    /// <summary>By how much that offset lowers chi-square: bᵀ (A + Λ)⁻¹ b.</summary>
    public double Gain => Estimate.Dot(Pull);

    public static MountEvidence operator +(in MountEvidence a, in MountEvidence b) => new(a.Information + b.Information, a.Pull + b.Pull);

    public static MountEvidence operator *(double scale, in MountEvidence a) => new(scale * a.Information, scale * a.Pull);

    /// <summary>δᵀ (A⁻¹ + Q)⁻¹ δ: the offset's size against its own doubt plus a tolerance Q, of which the inverse is given.</summary>
    public double Excess(in Symmetric3 tolerance) =>
        ((Information + Anything).Inverse() * Pull).Dot(Pull) - ((Information + tolerance).Inverse() * Pull).Dot(Pull);

    /// <summary>Whether that excess is above a limit. Its second term only takes away, so mostly the first decides.</summary>
    public bool Exceeds(in Symmetric3 tolerance, double limit) =>
        ((Information + Anything).Inverse() * Pull).Dot(Pull) > limit && Excess(tolerance) > limit;

    /// <summary>The evidence for what is left once <paramref name="known"/> is taken off.</summary>
    public MountEvidence Less(in Offset known) => new(Information, Pull - Information * known);

    /// <summary>The evidence for the opposite offset.</summary>
    public MountEvidence Reversed() => new(Information, -1 * Pull);

    /// <summary>
    /// From a turn about the ego's origin to one about a mount: Gᵀ A G and Gᵀ b, where G is <see cref="Offset.AboutOrigin"/>.
    /// </summary>
    public MountEvidence AboutMount(Mount mount)
    {
        var turn = new Offset(mount.Y, -mount.X, 1);
        Offset column = Information * turn;
        return new(Information with { XT = column.X, YT = column.Y, TT = column.Dot(turn) }, Pull with { Yaw = Pull.Dot(turn) });
    }
}
