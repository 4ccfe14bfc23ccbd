namespace Fusim.Formats.Ros.Import;

/// <summary>
/// radar_msgs does not define the Doppler velocity's sign, or whether the ego's motion is in it. Returns from standing things show both.
/// </summary>
internal sealed class DopplerCheck
{
    /// <summary>Metres a second: the least closing speed that is evidence, and how near a rate must be to count.</summary>
    private const double LeastSpeed = 3, Near = 0.5;

    private long returns, asStated, flipped, still;

    /// <summary>Whether standing things seem to recede as the radar drives towards them.</summary>
    public bool LooksFlipped => Outweighs(flipped);

    /// <summary>Whether they seem to have no rate. Traffic that keeps pace has none either, but then some things stand too.</summary>
    public bool LooksOverGround => Outweighs(still) && still > 20 * asStated && !LooksFlipped;

    /// <param name="rate">A return's range rate.</param>
    /// <param name="closing">The radar's own speed towards it.</param>
    public void Add(double rate, double closing)
    {
        if (Math.Abs(closing) < LeastSpeed || double.IsNaN(rate))
            return;
        returns++;
        asStated += Math.Abs(rate + closing) < Near ? 1 : 0;
        flipped += Math.Abs(rate - closing) < Near ? 1 : 0;
        still += Math.Abs(rate) < Near ? 1 : 0;
    }

    private bool Outweighs(long count) => count >= 50 && count > 0.2 * returns && count > 4 * asStated;
}
