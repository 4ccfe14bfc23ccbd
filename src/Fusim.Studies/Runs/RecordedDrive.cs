using System.Security.Cryptography;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Recordings;
using Fusim.Formats.Results;
using Fusim.Formats.Text;
using Fusim.Metrics;
using Fusim.Simulation;

namespace Fusim.Studies.Runs;

/// <summary>A recording with truth, which studies and checks take in place of a scenario. Safe on many threads.</summary>
internal sealed class RecordedDrive
{
    /// <summary>Tables of up to so many bytes are held in memory, where that is asked for; longer ones are read for each run.</summary>
    private const long MostHeld = 64 << 20;

    private readonly ReadOptions reading;
    private readonly string rigPath, truthPath;
    private readonly Recording stored;
    private readonly Lazy<(Recording Recording, IReadOnlyList<TruthFrame> Truth)>? held;
    private readonly SceneFacts? facts;
    private readonly IReadOnlyList<InjectedFault>? injected;

    /// <summary>Checks all its files.</summary>
    /// <param name="folder">The recording.</param>
    /// <param name="options">The tables' units, and where warnings go.</param>
    /// <param name="isTrackedOften">Whether it is worth holding in memory.</param>
    public RecordedDrive(string folder, ReadOptions options, bool isTrackedOften)
    {
        var opened = RecordingFolder.Open(folder, options);
        (Folder, reading, stored) = (folder, options with { Warn = null }, opened.Recording);
        rigPath = RecordingFolder.Find(folder, RigFile.Name)!;
        truthPath = RecordingFolder.Find(folder, TruthCsv.Name)
            ?? throw new InputException(folder, $"the recording has no {TruthCsv.Name}, so its tracks cannot be scored. Add one.");
        var truth = TruthCsv.Read(truthPath, options);
        if (truth.Count == 0)
            throw new InputException(truthPath, "there are no rows, so there is nothing to score. Check that it is the right file.");
        var objects = truth.SelectMany(frame => frame.Objects);
        Targets = objects.Select(one => one.Id).ToHashSet();
        Classes = objects.Select(one => one.Shape?.Class?.ToLowerInvariant()).OfType<string>().ToHashSet();

        string[] faults = RecordingFolder.Find(folder, ResultFiles.Injected) is { } path ? [path] : [];
        (facts, injected) = (SceneFiles.Read(folder), faults.Select(ResultFiles.ReadInjected).FirstOrDefault());
        Inputs = [.. opened.Inputs, truthPath, .. faults, .. SceneFiles.PathsIn(folder)];
        if (isTrackedOften && Inputs.Sum(input => new FileInfo(input).Length) <= MostHeld)
            held = new(() => (stored with { Ego = [.. stored.Ego], Scans = [.. stored.Scans] }, truth));
    }

    public string Folder { get; }

    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The ids in the truth.</summary>
    public IReadOnlySet<string> Targets { get; }

    /// <summary>The classes in the truth, in lower case.</summary>
    public IReadOnlySet<string> Classes { get; }

    /// <summary>A text that changes with any of its files.</summary>
    public string Contents => field ??= string.Join(' ', Inputs.Select(path =>
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }));

    public static bool IsAt(string folder) => Directory.Exists(folder) && RecordingFolder.Find(folder, DetectionsCsv.Name) is not null;

    /// <summary>Whether fusim made it, as it does for each run.</summary>
    public static bool IsSimulated(string folder) => RecordingFolder.Find(folder, ResultFiles.Injected) is not null;

    /// <summary>Whether a change is to the scoring, and not to the rig or the tracker.</summary>
    public static bool IsRegion(Override change) => Spelling.Fold(change.Path) == "region";

    /// <summary>The drive after changes to <c>region</c> and to the rig as stated. Those for the tracker are passed over.</summary>
    public Bound Bind(IEnumerable<Override> changes)
    {
        Override[] own = [.. changes.Where(change => !change.IsForTracker && !IsRegion(change))];
        if (own.FirstOrDefault(change => Spelling.Fold(change.Path).Split('.', '[')[0] is not ("sensors" or "odometry")) is { } other)
        {
            throw new InputException(
                other.Source ?? $"--set {other}",
                $"{Folder} is a recording, so '{other.Path}' cannot be changed. Only its rig's stated values and the region can.");
        }

        var last = changes.LastOrDefault(IsRegion);
        double? region = last is null ? null : ValueText.AsNumber(last.Value) is > 0 and var metres
            ? metres
            : throw new InputException(last.Source ?? $"--set {last}", "give the region as a positive number of metres.");
        var recording = held?.Value.Recording ?? stored;
        if (own.Length == 0)
            return new Bound(this, recording, region);

        // The ids and types decide how the table is read.
        var rig = RigFile.Read(rigPath, reading, own);
        bool readsAlike = rig.Sensors.Select(one => (one.Id, one.Type)).SequenceEqual(stored.Rig.Sensors.Select(one => (one.Id, one.Type)));
        return new Bound(this, readsAlike ? recording with { Rig = rig } : RecordingFolder.Open(Folder, reading, own).Recording, region);
    }

    internal sealed record Bound(RecordedDrive Drive, Recording Recording, double? Region)
    {
        /// <summary>Gives the figures that <c>fusim track</c> and <c>fusim score</c> would.</summary>
        public Scores Score(RunOptions options)
        {
            var truth = Drive.held?.Value.Truth ?? TruthCsv.Read(Drive.truthPath, Drive.reading);
            var scoring = options.Scoring with { Region = Region, Facts = Drive.facts, InjectedFaults = Drive.injected };
            return Runner.Run(new Playback(Recording, options), truth, scoring).Scores;
        }
    }
}
