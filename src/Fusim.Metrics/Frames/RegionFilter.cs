using Fusim.Fusion;
using Fusim.Fusion.Sensing;
using Fusim.Simulation;

namespace Fusim.Metrics.Frames;

/// <summary>
/// Leaves out the tracks that may follow an object outside the truth's region: those with no object within the cutoff that lie beyond
/// its edge, or within the cutoff of it.
/// </summary>
internal sealed class RegionFilter(double radius, double cutoff, EgoHistory ego)
{
    private readonly List<Track> kept = [], outside = [];

    /// <summary>The tracks left out of the last frame.</summary>
    public IReadOnlyList<Track> Outside => outside;

    public TruthFrame Crop(TruthFrame frame)
    {
        var centre = ego.At(frame.Time);
        return frame with { Objects = [.. frame.Objects.Where(item => double.Hypot(item.X - centre.X, item.Y - centre.Y) <= radius)] };
    }

    /// <summary>Valid until the next call.</summary>
    public IReadOnlyList<Track> Inside(TruthFrame frame, IReadOnlyList<Track> tracks)
    {
        var centre = ego.At(frame.Time);
        kept.Clear();
        outside.Clear();
        foreach (var track in tracks)
        {
            double beyond = double.Hypot(track.X - centre.X, track.Y - centre.Y) - radius;
            (beyond <= -cutoff || (beyond < cutoff && HasObjectNear(frame, track)) ? kept : outside).Add(track);
        }

        return kept;
    }

    private bool HasObjectNear(TruthFrame frame, Track track) =>
        frame.Objects.Any(item => double.Hypot(item.X - track.X, item.Y - track.Y) < cutoff);
}
