using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;
using Fusim.Formats;
using Fusim.Metrics;

namespace Fusim.Experiments;

/// <summary>The reference C++ tracker, built as its header says. Needs g++ and Eigen.</summary>
internal sealed class CppBaseline : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("fusim-baseline-");

    public CppBaseline(Folders folders) => Execute(
        "g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-I/usr/include/eigen3",
        Path.Combine(folders.Reference, "baseline", "eigen_tracker.cpp"), "-o", In("tracker"));

    /// <summary>Tracks a recording once, and returns the seconds spent fusing.</summary>
    public double Time(string folder, Scene scene)
    {
        string detections = Directory.GetFiles(folder, "detections.csv*").Single();
        if (detections.EndsWith(".gz", StringComparison.Ordinal))
        {
            using var packed = new GZipStream(File.OpenRead(detections), CompressionMode.Decompress);
            using var plain = File.Create(detections = In("detections.csv"));
            packed.CopyTo(plain);
        }

        double bearing = scene.Recording.Rig.Sensors.Single(sensor => sensor.Id == "radar").Sigma.Bearing!.Value;
        return double.Parse(Execute(In("tracker"), detections, $"{bearing}", In("tracks.csv")), CultureInfo.InvariantCulture);
    }

    /// <summary>Scores the tracks of the last run.</summary>
    public Scores Score(Scene scene) => Scorer.Score(scene.Truth, TracksCsv.Read(In("tracks.csv")));

    public void Dispose() => scratch.Delete(recursive: true);

    private static string Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed with status {process.ExitCode}.");
    }

    private string In(string name) => Path.Combine(scratch.FullName, name);
}
