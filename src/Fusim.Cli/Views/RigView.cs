using Fusim.Cli.Frame;
using Fusim.Formats.Json;
using Fusim.Fusion;

namespace Fusim.Cli.Views;

/// <summary>A drafted rig, with what is only guessed of each sensor.</summary>
internal static class RigView
{
    public static void Show(Rig rig, Terminal terminal)
    {
        var table = new Table("sensor", "type", "Hz", "x", "y", "z", "yawDeg", "guessed");
        foreach (var sensor in rig.Sensors)
        {
            var mount = sensor.Mount;
            table.Add(
                sensor.Id, JsonFormat.Name(sensor.Type), $"{sensor.RateHz}", Table.Figure(mount.X, 2), Table.Figure(mount.Y, 2),
                Table.Figure(mount.Z, 2), Table.Figure(mount.YawDeg, 1), string.Join(", ", sensor.Guessed ?? []));
        }

        terminal.Show(table);
    }
}
