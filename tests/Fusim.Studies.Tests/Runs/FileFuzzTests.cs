using System.IO.Compression;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Results;
using Fusim.Fusion;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Studies.Tests.Runs;

/// <summary>Mutants of the version 1 fixtures are read, and those that are accepted are also run.</summary>
[Category("Fuzz")]
public sealed class FileFuzzTests
{
    private static readonly string Fixtures = Repository.PathTo("tests", "Fusim.Formats.Tests", "Fixtures", "v1");
    private static readonly string Drive = Path.Combine(Fixtures, "recording");

    [TestCase("rig.json")]
    [TestCase("detections.csv")]
    [TestCase("ego.csv")]
    public void Recording_is_tracked_or_refused(string name)
    {
        using var folder = new TempFolder();
        foreach (string file in Directory.GetFiles(Drive))
            File.Copy(file, folder.PathTo(Path.GetFileName(file)));
        int count = 0;
        Fuzz.Run<InputException>(folder.PathTo(name), () =>
        {
            var options = new ReadOptions { SkipBadRows = ++count % 4 == 0 };
            Track(
                RecordingFolder.Read(folder.Path, options), TrackerOptions.Named(TrackerOptions.Names[count % TrackerOptions.Names.Count]));
        });
    }

    [Test]
    public void Tracker_file_is_run_or_refused()
    {
        var recording = RecordingFolder.Read(Drive);
        recording = recording with { Ego = recording.Ego.ToArray(), Scans = recording.Scans.ToArray() };
        OnCopy("tracker.json", path => Track(recording, TrackerFile.Load(path)));
    }

    [Test]
    public void Scenario_is_run_or_refused() => OnCopy("scenario.json", path =>
    {
        var scenario = ScenarioFile.Load(path);
        var run = InputException.Guard(path, () => Simulator.Run(scenario, 1));
        Track(run.Recording with { Ego = run.Recording.Ego.Take(100), Scans = run.Recording.Scans.Take(9) }, null);
        AssertFinite(run.Truth.Take(3).SelectMany(frame => frame.Objects).Select(found => found.X + found.Y + found.Vx + found.Vy));
    });

    [Test]
    public void Truth_is_scored_or_refused()
    {
        var tracks = TracksCsv.Read(Path.Combine(Fixtures, "tracks.csv"));
        OnCopy("recording/truth.csv", path => Score(TruthCsv.Read(path), tracks));
    }

    [Test]
    public void Tracks_are_scored_or_refused()
    {
        var truth = TruthCsv.Read(Path.Combine(Drive, "truth.csv"));
        OnCopy("tracks.csv", path => Score(truth, TracksCsv.Read(path)));
    }

    [Test]
    public void Health_is_read_or_refused() => OnCopy("health.json", path => ResultFiles.ToDocument(ResultFiles.ReadHealth(path)));

    [Test]
    public void Injected_faults_are_scored_or_refused()
    {
        var health = ResultFiles.ReadHealth(Path.Combine(Fixtures, "health.json"));
        OnCopy("injected.json", path => Scorer.Score([], [], new() { Health = health, InjectedFaults = ResultFiles.ReadInjected(path) }));
    }

    [Test]
    public void Run_info_is_read_or_refused() => OnCopy("run.json", path => RunInfo.Read(Path.GetDirectoryName(path)!).ToDocument());

    [Test]
    public void Diagnostics_are_read_or_refused() =>
        OnCopy("diagnostics.json", path => Diagnostics.Read(Path.GetDirectoryName(path)!).ToDocument());

    [Test]
    public void Packed_table_is_read_or_refused()
    {
        using var folder = new TempFolder();
        string path = folder.PathTo("truth.csv.gz");
        using (var stream = new GZipStream(File.Create(path), CompressionLevel.Optimal))
            stream.Write(File.ReadAllBytes(Path.Combine(Drive, "truth.csv")));
        Fuzz.Run<InputException>(path, () => TruthCsv.Read(path));
    }

    [Test]
    public void Change_is_applied_or_refused()
    {
        using var folder = new TempFolder();
        string path = folder.Write("set.txt", """
            sensors.lidar.outages=[{"start":1,"end":2}]
            targets[0].waypoints.1.x=60
            sensors.*.mountError.yawDeg=2
            tracker.modes.0.seconds=3
            """);
        var (scenario, tracker) = (ScenarioFile.Open(Path.Combine(Fixtures, "scenario.json")), TrackerFile.Open(null));
        Fuzz.Run<InputException>(path, () =>
        {
            var changes = Array.ConvertAll(File.ReadAllLines(path), Override.Parse);
            scenario.Bind(changes);
            tracker.Bind(changes);
        });
    }

    private static void OnCopy(string name, Action<string> use)
    {
        using var folder = new TempFolder();
        string path = folder.PathTo(Path.GetFileName(name));
        File.Copy(Path.Combine(Fixtures, name), path);
        Fuzz.Run<InputException>(path, () => use(path));
    }

    private static void Track(Simulation.Recording recording, TrackerOptions? options)
    {
        var playback = InputException.Guard("tracker", () => new Playback(recording, new RunOptions { Tracker = options }, diagnose: true));
        AssertFinite(playback.Frames().SelectMany(frame => frame.Tracks)
            .Select(track => track.X + track.Y + track.Vx + track.Vy + Math.Sqrt(track.VarX) + Math.Sqrt(track.VarY) + track.Yaw));
        playback.Diagnostics!.Finish();
    }

    private static void Score(IReadOnlyList<TruthFrame> truth, IReadOnlyList<TrackFrame> tracks) =>
        AssertFinite([InputException.Guard("tracks", () => Scorer.Score(truth, tracks)).Gospa]);

    private static void AssertFinite(IEnumerable<double> values)
    {
        if (!values.All(double.IsFinite))
            throw new NotFiniteNumberException("An accepted file gave a result that is not finite.");
    }
}
