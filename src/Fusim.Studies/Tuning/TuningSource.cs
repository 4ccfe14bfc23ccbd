using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Results;
using Fusim.Formats.Settings;
using Fusim.Metrics;
using Fusim.Simulation;
using Fusim.Studies.Runs;

namespace Fusim.Studies;

/// <summary>Tracks one drive with the tracker given, and scores it.</summary>
internal delegate Scores Trial(TrackerSetup tracker);

/// <summary>A scenario or a recording, split into the drives to tune on and those kept back to measure the gain.</summary>
/// <param name="Name">As the user gave it.</param>
/// <param name="Training">The drives to tune on.</param>
/// <param name="Test">The drives kept back.</param>
/// <param name="TestPart">What those are, in words.</param>
/// <param name="Inputs">The files that were read.</param>
internal sealed record TuningSource(
    string Name, IReadOnlyList<Trial> Training, IReadOnlyList<Trial> Test, string TestPart, IReadOnlyList<string> Inputs)
{
    /// <summary>Tunes on the first seeds, and keeps back those that follow.</summary>
    public static TuningSource OfScenario(string name, RunOptions run, IReadOnlyList<Override> changes, int trainingRuns, int testRuns)
    {
        var file = new OpenScenario.ScenarioOpener().Open(name);
        var scenario = file.Bind(changes);
        long first = run.Seed ?? scenario.Seed;
        SimulatedRun Simulate(int index) => InputException.Guard(file.Source, () => Simulator.Run(scenario, first + index, run.RateHz));
        InputException.Guard(file.Source, () => Simulate(0).Recording.Only(run.Sensors));

        Scores Score(SimulatedRun drive, int index, TrackerSetup tracker) =>
            TrackerException.WithSeed(first + index, () => Runner.Run(drive, run.With(tracker)).Scores);

        // The drives to tune on are tracked a hundred times or more, so they are held; the others are tracked twice.
        Trial Held(int index)
        {
            var drive = new Lazy<SimulatedRun>(() => Simulate(index).Materialise());
            return tracker => Score(drive.Value, index, tracker);
        }

        Trial Fresh(int index) => tracker => Score(Simulate(index), index, tracker);
        return new TuningSource(
            name, [.. Enumerable.Range(0, trainingRuns).Select(Held)], [.. Enumerable.Range(trainingRuns, testRuns).Select(Fresh)],
            $"seeds {Figure.Exact(first + trainingRuns)} to {Figure.Exact(first + trainingRuns + testRuns - 1)}", [.. file.Inputs]);
    }

    /// <summary>A recording has no seeds: this tunes on the first two thirds of its truth, and keeps back the rest.</summary>
    public static TuningSource OfRecording(string folder, RunOptions run, IReadOnlyList<Override> changes, ReadOptions reading)
    {
        var opened = RecordingFolder.Open(folder, reading, changes.Where(change => !change.IsForTracker));
        string truthPath = RecordingFolder.Find(folder, TruthCsv.Name)
            ?? throw new InputException(folder, $"the recording has no {TruthCsv.Name}, and tuning needs truth to score against.");
        var truth = TruthCsv.Read(truthPath, reading);
        if (truth.Count < 3)
            throw new InputException(truthPath, "tuning needs truth at three times or more.");

        var chosen = InputException.Guard(folder, () => opened.Recording.Only(run.Sensors));
        var whole = chosen with { Ego = [.. chosen.Ego], Scans = [.. chosen.Scans] };
        TruthFrame[] early = [.. truth.Take(truth.Count * 2 / 3)], late = [.. truth.Skip(early.Length)];
        var start = whole with { Scans = [.. whole.Scans.TakeWhile(scan => scan.Arrival <= late[0].Time)] };
        var scoring = run.Scoring with { Facts = SceneFiles.Read(folder) };
        Trial Over(Recording recording, TruthFrame[] frames) => tracker =>
            InputException.Guard(folder, () => Runner.Run(new Playback(recording, run.With(tracker)), frames, scoring).Scores);
        return new TuningSource(
            folder, [Over(start, early)], [Over(whole, late)], "the last third",
            [.. opened.Inputs, truthPath, .. SceneFiles.PathsIn(folder)]);
    }
}
