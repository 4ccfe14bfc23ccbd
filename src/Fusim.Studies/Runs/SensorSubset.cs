using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Studies.Runs;

internal static class SensorSubset
{
    /// <summary>The recording as a rig of only these sensors would have made it; all of it for null.</summary>
    public static Recording Only(this Recording recording, IReadOnlyList<string>? sensors)
    {
        if (sensors is null)
            return recording;
        string[] known = [.. recording.Rig.Sensors.Select(sensor => sensor.Id)];
        HashSet<string> kept =
        [
            .. sensors.Select(id => Spelling.Find(id, known)
                ?? throw new SettingException("sensors", $"the rig has no sensor {PlainText.Quote(id)}. {Spelling.Suggest(id, known)}")),
        ];
        if (kept.Count == 0)
            throw new SettingException("sensors", $"no sensor is named. {Spelling.Suggest("", known)}");
        var rig = recording.Rig with { Sensors = [.. recording.Rig.Sensors.Where(sensor => kept.Contains(sensor.Id))] };
        return recording with { Rig = rig, Scans = recording.Scans.Where(scan => kept.Contains(scan.Sensor)) };
    }
}
