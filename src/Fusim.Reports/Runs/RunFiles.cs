using Fusim.Formats;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Fusion;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Reports.Runs;

/// <summary>What a run or a tracked recording left on disk.</summary>
internal sealed class RunFiles
{
    public RunFiles(string folder)
        : this(folder, RunInfo.Read(folder), outside: null)
    {
    }

    /// <param name="folder">A run, or a recording.</param>
    /// <param name="info">The run's own, or one that stands in for it.</param>
    /// <param name="outside">Tracks in place of the folder's own.</param>
    public RunFiles(string folder, RunInfo info, OutsideTracks? outside)
    {
        (Folder, Info) = (folder, info);
        string infoPath = Path.Combine(folder, RunInfo.FileName), source = Info.RecordingIn(folder);
        if (!(Info.Rate is >= FileLimits.MinRateHz and <= FileLimits.MaxRateHz && Info.Cutoff > 0))
            throw new InputException(infoPath, "its rate or cutoff cannot be used. Run or track again.");
        if (!Directory.Exists(source))
            throw new InputException(infoPath, "recording", $"the recording is no longer at {source}. Put it back, or correct this path.");
        Recording = InputException.Guard(infoPath, () => Info.OpenRecording(folder).Recording.Only(Info.Sensors)).InPlainConvention();
        (Tracks, Health, Diagnostics) = outside?.Read(Recording, source) ?? (
            TracksCsv.Read(Path.Combine(folder, TracksCsv.Name), ReadOptions.Trusted, Recording.Rig),
            ResultFiles.ReadHealth(Path.Combine(folder, ResultFiles.Health)),
            Diagnostics.Read(folder));
        if (outside is not null)
            Info = outside.Describe(Info, Tracks);
        Truth = RecordingFolder.Find(source, TruthCsv.Name) is { } truth ? TruthCsv.Read(truth, Info.ReadOptions) : [];
        Facts = SceneFiles.Read(source);

        // A bare table of tracks cannot report faults, so it is not scored on the injected ones.
        if (outside is not { Run: null } && RecordingFolder.Find(source, ResultFiles.Injected) is { } injected)
            Injected = ResultFiles.ReadInjected(injected);
    }

    public string Folder { get; }

    public RunInfo Info { get; }

    /// <summary>With only the sensors that the tracker was given, and in plain convention.</summary>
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
