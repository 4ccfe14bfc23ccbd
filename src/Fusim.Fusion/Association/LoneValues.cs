using Fusim.Fusion.Sensing;
using Fusim.Fusion.Tracks;

namespace Fusim.Fusion.Association;

/// <summary>A range or a direction alone fits much by chance, so it only sharpens a track that another sensor holds in place.</summary>
internal static class LoneValues
{
    public static bool MayUpdate(in SensorScan scan, in Measurement measurement, in TrackRecord record) =>
        measurement.Size > 1 || scan.Sensor.Model is CustomModel || (record.Confirmed && (record.Contributors & ~scan.Sensor.Bit) != 0);
}
