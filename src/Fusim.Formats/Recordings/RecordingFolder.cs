using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Formats.Recordings;
using Fusim.Formats.Recordings.Geo;
using Fusim.Formats.Results;
using Fusim.Formats.Settings;
using Fusim.Simulation;

namespace Fusim.Formats;

/// <summary>Reads and writes a recording: rig.json, detections.csv, and ego.csv and truth.csv where there are any.</summary>
public sealed class RecordingFolder
{
    private const string Packed = ".gz";
    private static readonly string[] Tables = [DetectionsCsv.Name, EgoCsv.Name, TruthCsv.Name, KeyFramesCsv.Name];
    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    private RecordingFolder(string folder, ReadOptions options, SharedRig? otherRig, IEnumerable<Override> overrides)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(folder, File.Exists(folder)
                ? $"this is a file. Name the recording's folder, which holds {RigFile.Name} and {DetectionsCsv.Name}."
                : "there is no such folder. Check the path.");
        }

        string? ownRig = Find(folder, RigFile.Name);
        var rig = otherRig?.ForRecording(options, overrides, RigFile.OdometryIn(ownRig))
            ?? (ownRig is not null ? RigFile.Read(ownRig, options, overrides) : null)
            ?? throw new InputException(
                folder, $"the recording has no {RigFile.Name}. Describe the sensors in it; 'fusim init {folder}' drafts one.");
        var tables = RecordingTables.FindDetections(folder, rig, options);
        string? egoPath = RecordingTables.FindEgo(folder) is { } found && !tables.Exists(table => table.Path == found) ? found : null;
        string? keysPath = Find(folder, KeyFramesCsv.Name);
        Inputs = [.. new[] { ownRig, otherRig?.FilePath }.OfType<string>(), .. tables.Select(table => table.Path),
            .. new[] { egoPath, keysPath, Find(folder, OriginFile.Name) }.OfType<string>()];
        RecordingTables.WarnOfUnread(folder, rig, Inputs, egoPath, options);

        var surveys = tables.ConvertAll(table => new DetectionSurvey(table, rig, options));
        if (egoPath is null && surveys.Find(survey => survey.EgoColumns.Length > 0) is { } mixed)
        {
            options.Warn?.Invoke($"{mixed.Table.Path}: the columns {string.Join(", ", mixed.EgoColumns.Take(8))} are not read, " +
                $"so the rig stands still. If they have the ego's motion, put them with the time in {EgoCsv.Name}.");
        }

        var span = DetectionSurvey.SpanOf(surveys);
        (var ego, EgoSource) = egoPath is null
            ? ([], EgoSource.None with { Origin = OriginFile.ReadIn(folder) })
            : EgoCsv.Open(egoPath, options, span);
        Recording = new Recording(rig, ego, DetectionsCsv.Read(surveys, rig, options))
        {
            KeyFrames = keysPath is null ? null : KeyFramesCsv.Read(keysPath, options, span),
        };
        HasShapes = surveys.Exists(survey => survey.HasShapes);
        options.TellEgo?.Invoke(EgoSource);
    }

    /// <summary>Every name that a recording's file may have: what writing one makes outdated.</summary>
    internal static IEnumerable<string> FileNames =>
    [
        RigFile.Name, OriginFile.Name, ResultFiles.Injected, SceneFiles.Encounters, SceneFiles.TrueEgo,
        .. Tables, .. Tables.Select(name => name + Packed),
    ];

    internal Recording Recording { get; }

    internal EgoSource EgoSource { get; }

    /// <summary>Whether any detection has a class, size, heading or box.</summary>
    internal bool HasShapes { get; }

    internal IReadOnlyList<string> Inputs { get; }

    /// <summary>Checks a recording, then streams it from its files at each enumeration. The truth is not opened.</summary>
    /// <exception cref="InputException">A file is missing or cannot be used.</exception>
    public static Recording Read(string folder, ReadOptions? options = null) => Open(folder, options).Recording;

    /// <summary>Writes a recording, whole or not at all, in place of any that the folder holds.</summary>
    /// <param name="folder">Made if it is missing.</param>
    /// <param name="recording">Its sequences are read twice.</param>
    /// <param name="truth">If there is any; read twice.</param>
    public static void Write(string folder, Recording recording, IEnumerable<TruthFrame>? truth = null)
    {
        ArgumentNullException.ThrowIfNull(recording);
        using var output = new OutputFolder(folder) { ReplacesOnRequest = true, Displaces = [.. FileNames] };
        Write(output, recording, truth);
        output.Commit();
    }

    /// <summary>Like <see cref="Read"/>, with changes to the rig.</summary>
    internal static RecordingFolder Open(string folder, ReadOptions? options = null, params IEnumerable<Override> overrides) =>
        new(folder, options ?? ReadOptions.Default, null, overrides);

    /// <summary>The same, with this rig in place of the folder's own unless it is null.</summary>
    internal static RecordingFolder OpenWith(SharedRig? rig, string folder, ReadOptions options, IEnumerable<Override> overrides) =>
        new(folder, options, rig, overrides);

    /// <summary>Stages a recording; it displaces <see cref="FileNames"/>. True if any detection has a shape.</summary>
    internal static bool Write(OutputFolder output, Recording recording, IEnumerable<TruthFrame>? truth)
    {
        JsonFormat.Write(output.PathTo(RigFile.Name), RigFile.ToDocument(recording.Rig));
        if (recording.Ego.Any())
            EgoCsv.Write(output.Create(EgoCsv.Name), recording.Ego);
        if (recording.KeyFrames is { Count: > 0 } keyFrames)
            KeyFramesCsv.Write(output.Create(KeyFramesCsv.Name), keyFrames);
        if (truth is not null)
            TruthCsv.Write(output.Create(TruthCsv.Name), truth);
        using var stream = output.Create(DetectionsCsv.Name);
        return DetectionsCsv.Write(stream, recording.Rig, recording.Scans);
    }

    /// <summary>Stages a simulated run: its recording, its truth, its injected faults and its encounters.</summary>
    internal static bool Write(OutputFolder output, SimulatedRun run)
    {
        JsonFormat.Write(output.PathTo(ResultFiles.Injected), ResultFiles.ToDocument(run.Faults));
        SceneFiles.Write(output, run.Facts);
        return Write(output, run.Recording, run.Truth);
    }

    /// <summary>The path of a folder's file, packed or not, in any letter case; null if there is none.</summary>
    internal static string? Find(string folder, string name)
    {
        string[] found = [.. Directory.GetFiles(folder, name, AnyCase), .. Directory.GetFiles(folder, name + Packed, AnyCase)];
        return found.Length <= 1
            ? found.FirstOrDefault()
            : throw new InputException(folder, $"there is both {Path.GetFileName(found[0])} and {Path.GetFileName(found[1])}. Keep one.");
    }
}
