using Fusim.Fusion;

namespace Fusim.Formats.Tests;

/// <summary>A recording in a temporary folder, with a LiDAR and a radar at 10 Hz, whose tables a test writes.</summary>
internal sealed class Sample : IDisposable
{
    public const string Rig = """
        { "version": 1, "sensors": [
          { "id": "lidar", "type": "lidar", "rateHz": 10 },
          { "id": "radar", "type": "radar", "rateHz": 10, "fov": { "azimuthDeg": 60 } } ] }
        """;

    public Sample(string detections = "time,sensor,x,y\n0,lidar,1,2\n", string? ego = null, string rig = Rig)
    {
        Folder.Write("rig.json", rig);
        Folder.Write("detections.csv", detections);
        if (ego is not null)
            Folder.Write("ego.csv", ego);
    }

    public TempFolder Folder { get; } = new();

    public List<string> Warnings { get; } = [];

    public static string Fixture(params string[] parts) => Repository.PathTo(["tests", "Fusim.Formats.Tests", "Fixtures", "v1", .. parts]);

    /// <summary>The message of the refusal that an action must end in.</summary>
    public static string Refusal(Func<object?> action) => Assert.Throws<InputException>(() => action())!.Message;

    /// <summary>Each scan as a line: time, arrival, sensor, and each detection's values.</summary>
    public static string[] Lines(IEnumerable<Scan> scans) =>
        [.. scans.Select(scan => $"{scan.Time} {scan.Arrival} {scan.Sensor}{string.Concat(scan.Detections.ToArray().Select(Values))}")];

    public Simulation.Recording Read(ReadOptions? options = null) =>
        RecordingFolder.Read(Folder.Path, (options ?? new()) with { Warn = Warnings.Add });

    public string[] Scans(ReadOptions? options = null) => Lines(Read(options).Scans);

    public string Refusal(ReadOptions? options = null) => Refusal(() => Scans(options));

    public void Dispose() => Folder.Dispose();

    private static string Values(Detection detection) =>
        $" ({string.Join(' ', Enumerable.Range(0, 4).Select(i => detection[i]).Where(double.IsFinite).Select(Round))})";

    private static string Round(double value) => value.ToString("0.####", System.Globalization.CultureInfo.InvariantCulture);
}
