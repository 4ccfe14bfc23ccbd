using Fusim.Fusion;
using static System.FormattableString;

namespace Fusim.Formats.Results;

/// <summary>What scoring and tracks.csv need of the tracks that a user's own tracker gives for one moment.</summary>
internal static class TrackRules
{
    /// <summary>Puts the tracks in order of id. Returns what is wrong with them as a sentence; null if nothing is.</summary>
    public static string? SortAndCheck(List<Track> tracks)
    {
        tracks.Sort((a, b) => a.Id.CompareTo(b.Id));
        for (int i = 0; i < tracks.Count; i++)
        {
            var track = tracks[i];
            if (i > 0 && tracks[i - 1].Id == track.Id)
                return Invariant($"two tracks have the id {track.Id}.");
            if (!IsBounded(track.X) || !IsBounded(track.Y))
                return Invariant($"track {track.Id} is at ({track.X}, {track.Y}).");
            if (!(IsBounded(track.Vx) && IsBounded(track.Vy)) && !(double.IsNaN(track.Vx) && double.IsNaN(track.Vy)))
                return Invariant($"track {track.Id} has the velocity ({track.Vx}, {track.Vy}).");
            if (!double.IsFinite(track.VarX + track.CovXY + track.VarY + track.Yaw + track.Confidence) || track.VarX < 0 || track.VarY < 0)
                return Invariant($"track {track.Id} has a negative variance, or a covariance, yaw or confidence that is not finite.");
        }

        return null;
    }

    private static bool IsBounded(double value) => Math.Abs(value) <= FileLimits.Magnitude;
}
