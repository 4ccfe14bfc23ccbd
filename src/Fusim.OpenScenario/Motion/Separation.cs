namespace Fusim.OpenScenario.Motion;

/// <summary>How one thing lies from another, as metres ahead of the first and to its left.</summary>
/// <param name="Offset">Between the reference points or, for free space, between the boxes' centres.</param>
/// <param name="Contact">The sizes of that offset at which the boxes begin to overlap; zero between reference points.</param>
/// <param name="Velocity">How fast the offset changes.</param>
internal readonly record struct Separation(Vec Offset, Vec Contact, Vec Velocity)
{
    public double Longitudinal => Math.Max(0, Math.Abs(Offset.X) - Contact.X);

    public double Lateral => Math.Max(0, Math.Abs(Offset.Y) - Contact.Y);
}
