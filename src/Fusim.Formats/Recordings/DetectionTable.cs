using Fusim.Formats.Csv;
using Fusim.Fusion;

namespace Fusim.Formats.Recordings;

/// <summary>A table of detections.</summary>
/// <param name="Path">The file.</param>
/// <param name="Sensor">The place in the rig of the sensor whose own file it is; null if its rows name their sensors.</param>
internal sealed record DetectionTable(string Path, int? Sensor = null)
{
    public CsvReader Open(Rig rig, ReadOptions options) =>
        CsvReader.Open(Path, Sensor is null && rig.Sensors.Count > 1 ? DetectionColumns.Required : ["time"], options);
}
