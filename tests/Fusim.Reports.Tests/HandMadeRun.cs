using System.Text.Json;
using static System.FormattableString;

namespace Fusim.Reports.Tests;

/// <summary>
/// A tracked recording whose every figure is known. The ego drives north along x = 100 at 10 m/s, with a car 20 m ahead and 3 m to its
/// left. The tracks are written here: 1 from 0.5 to 2 s, 2 from 2.5 s on, both 0.3 m ahead and 0.1 m right of the car, and a false 9
/// from 4 to 4.4 s. The radar has a fault from 5 to 5.5 s.
/// </summary>
internal sealed class HandMadeRun : IDisposable
{
    public HandMadeRun(string radar = "radar", bool withTruth = true, long start = 0, long east = 0)
    {
        string Rows(string header, Func<string, int, string> rows) =>
            header + string.Concat(Enumerable.Range(0, 61).Select(step => rows(Invariant($"\n{start + step / 10}.{step % 10}"), step)));
        static string Cell(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

        Temp.Write("drive/rig.json", $$$"""
            { "version": 1, "sensors": [
              { "id": "lidar", "type": "lidar", "rateHz": 10, "mount": { "x": 2 }, "sigma": { "x": 0.1, "y": 0.1 } },
              { "id": {{{JsonSerializer.Serialize(radar)}}}, "type": "radar", "rateHz": 10, "mount": { "y": 1, "yawDeg": 90 },
                "fov": { "range": 50, "azimuthDeg": 200 }, "sigma": { "range": 0.3, "bearing": 0.01, "rangeRate": 0.2 } },
              { "id": "camera", "type": "camera", "rateHz": 10, "mount": { "z": 2 }, "fov": { "range": 60 }, "sigma": { "u": 2, "v": 2 },
                "intrinsics": { "fx": 1000, "fy": 1000, "cx": 1000, "cy": 500, "width": 2000, "height": 1000 } } ] }
            """);
        Temp.Write("drive/ego.csv", Rows("time,x,y,yaw,speed,yaw_rate", (time, step) =>
            Invariant($"{time},{east + 100},{50 + step},{Math.PI / 2},10,0")));

        // The radar looks left, so it has the car at (2, -20). The camera's second pixel is above the horizon.
        Temp.Write("drive/detections.csv", Rows("time,sensor,x,y,range,bearing,range_rate,u,v", (time, _) =>
            Invariant($"{time},lidar,18,3,,,,,{time},{Cell(radar)},,,{Math.Sqrt(404)},{Math.Atan2(-20, 2)},0,,")
            + $"{time},camera,,,,,,850,600{time},camera,,,,,,850,400"));
        if (withTruth)
            Temp.Write("drive/truth.csv", Rows("time,id,x,y,vx,vy", (time, step) =>
                Invariant($"{time},lead,{east + 97},{70 + step},0,10")));

        Command.Ok("track", Temp.PathTo("drive"), "--out", Folder);
        Temp.Write("tracked/tracks.csv", Rows("time,id,x,y,vx,vy,var_x,cov_xy,var_y,sensors", (time, step) =>
        {
            string Track(int id, int x, string sensors) => Invariant($"{time},{id},{east + x}.1,{70 + step}.3,0,10,0.01,0,0.09,{sensors}");
            return (step is >= 5 and <= 20 ? Track(1, 97, step <= 8 ? "lidar|camera" : "lidar") : "")
                + (step >= 25 ? Track(2, 97, "camera") : "") + (step is >= 40 and <= 44 ? Track(9, 110, "lidar") : "");
        }));
        Temp.Write("tracked/health.json", Invariant($$"""
            { "version": 1, "faults": [{ "sensor": {{JsonSerializer.Serialize(radar)}}, "kind": "blind", "time": {{start + 5}},
              "cleared": {{start + 5}}.5, "evidence": "It saw none of 9.", "action": "Clean it." }] }
            """));
    }

    public TempFolder Temp { get; } = new();

    public string Folder => Temp.PathTo("tracked");

    public void Dispose() => Temp.Dispose();
}
