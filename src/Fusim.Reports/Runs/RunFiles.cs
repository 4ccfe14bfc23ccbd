using Fusim.Formats;
using Fusim.Formats.Results;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Reports.Runs;

/// <summary>What a run or a tracked recording left on disk.</summary>
internal sealed class RunFiles
{
    public RunFiles(string folder)
    {
        Folder = folder;
        Info = RunInfo.Read(folder);
        string infoPath = Path.Combine(folder, RunInfo.FileName), source = Info.RecordingIn(folder);
        if (!(Info.Rate is >= FileLimits.MinRateHz and <= FileLimits.MaxRateHz && Info.Cutoff > 0))
            throw new InputException(infoPath, "its rate or cutoff cannot be used. Run or track again.");
        if (!Directory.Exists(source))
            throw new InputException(infoPath, "recording", $"the recording is no longer at {source}. Put it back, or correct this path.");
        Recording = InputException.Guard(infoPath, () => Info.OpenRecording(folder).Recording.Only(Info.Sensors));
        Tracks = TracksCsv.Read(Path.Combine(folder, TracksCsv.Name), ReadOptions.Trusted, Recording.Rig);
        Health = ResultFiles.ReadHealth(Path.Combine(folder, ResultFiles.Health));
        Diagnostics = Diagnostics.Read(folder);
        Truth = RecordingFolder.Find(source, TruthCsv.Name) is { } truth ? TruthCsv.Read(truth, Info.ReadOptions) : [];
        Facts = SceneFiles.Read(source);
        Injected = RecordingFolder.Find(source, ResultFiles.Injected) is { } injected ? ResultFiles.ReadInjected(injected) : null;
    }

    public string Folder { get; }

    public RunInfo Info { get; }

    /// <summary>With only the sensors that the tracker was given.</summary>
    public Recording Recording { get; }

    /// <summary>The frames that have any track.</summary>
    public IReadOnlyList<TrackFrame> Tracks { get; }

    /// <summary>Empty where there is no truth.</summary>
    public IReadOnlyList<TruthFrame> Truth { get; }

    public HealthReport Health { get; }

    public Diagnostics Diagnostics { get; }

    /// <summary>Null unless the recording was simulated, with an ego or a region.</summary>
    public SceneFacts? Facts { get; }

    /// <summary>Null unless the recording was simulated.</summary>
    public IReadOnlyList<InjectedFault>? Injected { get; }
}
