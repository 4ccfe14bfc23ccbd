using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Output;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Cli.Commands;

/// <summary>A command that turns other files into a recording.</summary>
internal abstract class ImportRecordingCommand : FusimCommand
{
    private readonly Option<string> folder;
    private readonly Option<bool> skipBadRows;

    protected ImportRecordingCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        folder = AddOption(SharedOptions.OutFolder());
        skipBadRows = AddOption(SharedOptions.SkipBadRows());
    }

    protected sealed override int Run(ParseResult args, Terminal terminal)
    {
        Import(args, terminal, new ReadOptions { SkipBadRows = args.GetValue(skipBadRows), Warn = terminal.Warn });
        return ExitStatus.Done;
    }

    /// <summary>Reads the inputs and calls <see cref="Write"/>.</summary>
    protected abstract void Import(ParseResult args, Terminal terminal, ReadOptions options);

    protected void Write(
        ParseResult args, Terminal terminal, Recording recording, IEnumerable<TruthFrame>? truth, IEnumerable<string> inputs,
        Action<OutputFolder>? addFiles = null) =>
        terminal.Result(Store(OutFolder(args), terminal, recording, truth, inputs, addFiles));

    protected string OutFolder(ParseResult args) => args.GetRequiredValue(folder);

    /// <summary>Writes one recording, and returns what <c>--json</c> says of it.</summary>
    protected static JsonObject Store(
        string path, Terminal terminal, Recording recording, IEnumerable<TruthFrame>? truth, IEnumerable<string> inputs,
        Action<OutputFolder>? addFiles)
    {
        using var output = RunFolder.Open(path, inputs);
        RecordingFolder.Write(output, recording, truth);
        addFiles?.Invoke(output);
        RunFolder.CommitRecording(output);

        var (scans, detections) = (recording.Scans.Count(), recording.Scans.Sum(scan => scan.Detections.Length));
        terminal.Line($"{detections} detections in {scans} scans, {(truth is null ? "without" : "with")} truth");
        terminal.Line($"Wrote the recording to {path}");
        return new JsonObject { ["out"] = path, ["scans"] = scans, ["detections"] = detections };
    }
}
