using System.Globalization;

namespace Fusim.Cli.Tests.RealData;

/// <summary>Six frames of a drive at 10 m/s past a car that is parked 20 m ahead and 3 m to the right, heading the same way.</summary>
internal sealed class KittiSample : IDisposable
{
    public const string Calibration = """
        P2: 700 0 600 42 0 700 180 0 0 0 1 0
        R0_rect: 1 0 0 0 1 0 0 0 1
        Tr_velo_to_cam: 0 -1 0 0 0 0 -1 0 1 0 0 -0.25
        Tr_imu_to_velo: 1 0 0 -0.75 0 1 0 0.5 0 0 1 -0.8

        """;

    public KittiSample()
    {
        Folder.Write("calib.txt", Calibration);
        Write("lidar.txt", n => $"{n},2,{Box(n, ',')},9,1.5,1.6,4,3,1.65,{20 - n},-1.5707963,-1.7");
        Write("camera.txt", n => $"{n},{Box(n, ',')},0.99");
        Write("labels.txt", n => $"""
            {n} 7 Car 0 0 -1.7 {Box(n, ' ')} 1.5 1.6 4 3 1.65 {20 - n} -1.5707963
            {n} 8 Cyclist 0 0 0 5 5 9 9 1.7 0.6 1.8 -3 1.65 9 0
            """);
        Write("pose.txt", n => $"1 0 0 0 0 1 0 0 0 0 1 {n}");

        // Due north at 49° N, where a metre is 8.983e-6 degrees.
        Write("oxts.txt", n => $"{49 + n * 8.98315e-6} 8.4 110 0 0 {Math.PI / 2} {string.Join(' ', Enumerable.Repeat(0, 24))}");
    }

    public TempFolder Folder { get; } = new();

    public string this[string name] => Folder.PathTo(name);

    /// <summary>The import command, with more options as pairs of a flag and a file's name.</summary>
    public string[] Import(params string[] more) =>
    [
        "import", "kitti", "--lidar", this["lidar.txt"], "--calib", this["calib.txt"], "--out", this["drive"],
        .. more.Select(word => word.EndsWith(".txt", StringComparison.Ordinal) ? this[word] : word),
    ];

    public void Dispose() => Folder.Dispose();

    // u = 600 + 700 (x + 0.06) / z and v = 180 + 700 y / z, at the corners that are outermost.
    private static string Box(int frame, char separator)
    {
        double near = 18 - frame, far = near + 4;
        double[] edges = [600 + 700 * 2.26 / far, 180 + 700 * 0.15 / far, 600 + 700 * 3.86 / near, 180 + 700 * 1.65 / near];
        return string.Join(separator, edges.Select(edge => edge.ToString("F3", CultureInfo.InvariantCulture)));
    }

    private void Write(string name, Func<int, FormattableString> row) =>
        Folder.Write(name, string.Concat(Enumerable.Range(0, 6).Select(frame => FormattableString.Invariant(row(frame)) + "\n")));
}
