using Fusim.Fusion;

namespace Fusim.Formats.Results;

/// <summary>Writes tracks.csv as the frames come, though it is not known beforehand whether the tracker gives shapes.</summary>
internal static class TracksFile
{
    /// <summary>Returns the number of rows.</summary>
    /// <param name="path">A path in a staging folder.</param>
    /// <param name="frames">Read once.</param>
    /// <param name="rig">The tracker's own.</param>
    /// <param name="withShapes">Whether to have the columns of class, size and image box even if no track has any.</param>
    /// <param name="withTentative">Whether some tracks may be tentative, so that the column <c>confirmed</c> is needed.</param>
    public static long Write(string path, IEnumerable<TrackFrame> frames, Rig rig, bool withShapes, bool withTentative = false)
    {
        var extras = withTentative ? TrackExtras.Confirmed : TrackExtras.None;
        using var rest = frames.GetEnumerator();
        TrackFrame? firstWithShape = null;
        IEnumerable<TrackFrame> Rest(bool stopAtShape)
        {
            while (rest.MoveNext())
            {
                if (stopAtShape && rest.Current.Tracks.Any(track => track.Shape is not null))
                {
                    firstWithShape = rest.Current;
                    yield break;
                }

                yield return rest.Current;
            }
        }

        long rows = TracksCsv.Write(File.Create(path), Rest(stopAtShape: !withShapes), rig, withShapes, extras);
        if (firstWithShape is not { } first)
            return rows;

        // The rows so far, usually none, are written again under the longer header.
        var earlier = TracksCsv.Read(path, ReadOptions.Trusted, rig);
        return TracksCsv.Write(File.Create(path), earlier.Append(first).Concat(Rest(stopAtShape: false)), rig, withShapes: true, extras);
    }
}
