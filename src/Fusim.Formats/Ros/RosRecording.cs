using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;

namespace Fusim.Formats.Ros;

/// <summary>The files that a bag becomes.</summary>
internal static class RosRecording
{
    /// <summary>The tracks that the bag itself holds. tracks.csv is for fusim's.</summary>
    public const string TracksName = "bag-tracks.csv";

    public static void Write(OutputFolder output, RosImport import)
    {
        var recording = import.Recording;
        if (recording.Rig.Sensors.Count > 0)
            RecordingFolder.Write(output, recording, truth: null);
        else if (recording.Ego.Any())
            EgoCsv.Write(output.Create(EgoCsv.Name), recording.Ego);
        if (import.Truth is { } truth)
            TruthCsv.Write(output.Create(TruthCsv.Name), truth);
        if (import.Tracks is { } tracks)
            TracksCsv.Write(output.Create(TracksName), tracks, recording.Rig, withShapes: true);
        if (import.Ego.Source.Origin is { } origin)
            JsonFormat.Write(output.PathTo(OriginFile.Name), OriginFile.Of(origin).ToDocument());
    }
}
