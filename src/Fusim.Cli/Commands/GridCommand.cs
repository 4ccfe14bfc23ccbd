using System.CommandLine;
using System.Text.Json.Nodes;
using Fusim.Cli.Frame;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Output;
using Fusim.Studies.Fitting;

namespace Fusim.Cli.Commands;

internal sealed class GridCommand : FusimCommand
{
    private readonly Argument<string> recording;
    private readonly Option<string> target;
    private readonly Option<string?> tracker;
    private readonly Option<double> cellSize;
    private readonly ReadFlags reading;

    public GridCommand()
        : base(
            "grid",
            "Estimate each sensor's noise by grid cell from a recording with truth, and write a tracker file that uses it.",
            "fusim grid out/drive --out grid.json",
            "fusim grid out/drive --tracker convergence --cell 10 --out grid.json")
    {
        recording = AddArgument<string>("RECORDING", "A recording's folder, with truth.csv.");
        target = AddOption(SharedOptions.OutFile("The tracker file to write."));
        tracker = AddOption(SharedOptions.Tracker());
        cellSize = AddOption(SharedOptions.Number("--cell", "METRES", "The side of a cell.", 20, 0.1, 10_000));
        reading = new ReadFlags(this);
    }

    protected override int Run(ParseResult args, Terminal terminal)
    {
        var (folder, path, options) = (args.GetRequiredValue(recording), args.GetRequiredValue(target), reading.Get(args, terminal));
        var start = TrackerFile.Open(args.GetValue(tracker));
        var (settings, source) = (start.Bind(), RecordingFolder.Open(folder, options));
        string truthFile = RecordingFolder.Find(folder, TruthCsv.Name)
            ?? throw new InputException(folder, $"the recording has no {TruthCsv.Name}. The noise is measured against it, so add one.");
        var truth = new TruthTimeline(TruthCsv.Read(truthFile, options));
        var fits = InputException.Guard(truthFile, () => NoiseGridFitter.Fit(source.Recording, truth, args.GetValue(cellSize)));
        var document = TrackerFile.ToDocument(NoiseGridFitter.Apply(settings, fits));
        OutputFile.WriteText(path, FileKind.Tracker, JsonFormat.ToText(document), [truthFile, .. source.Inputs, .. start.Inputs]);

        var (table, sensors) = (new Table("sensor", "matches", "cells"), new JsonObject());
        foreach (var (sensor, grid, matches) in fits)
        {
            table.Add(sensor.Id, Table.Figure(matches, 0), Table.Figure(grid.Cells.Count, 0));
            sensors[sensor.Id] = new JsonObject { ["matches"] = matches, ["cells"] = grid.Cells.Count };
            if (grid.Cells.Count == 0)
                terminal.Warn($"Sensor '{sensor.Id}' has no cell with {NoiseGridFitter.LeastSamples} matches, so it gets no grid.");
        }

        terminal.Show(table);
        terminal.Line($"Wrote {path}. Use it with --tracker {path}");
        terminal.Result(new JsonObject { ["sensors"] = sensors });
        return ExitStatus.Done;
    }
}
