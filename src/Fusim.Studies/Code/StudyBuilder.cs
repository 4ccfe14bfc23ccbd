using System.Text.Json.Nodes;
using Fusim.Formats;
using Fusim.Formats.Json;
using Fusim.Formats.Settings;
using Fusim.Formats.Text;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Studies;

/// <summary>
/// Defines a study in code. Each method adds to a key of a study file and returns this builder. Paths count from the working folder.
/// </summary>
public sealed class StudyBuilder
{
    private const string Source = "study";

    private readonly JsonObject keys = [];
    private readonly CodeSubjects subjects = new();

    /// <summary>Adds a built-in scenario, a scenario file, or the folder of a recording with truth.</summary>
    public StudyBuilder Scenario(string nameOrPath) => Append("scenarios", nameOrPath);

    /// <summary>Adds a scenario as it is now.</summary>
    public StudyBuilder Scenario(string name, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        subjects.Scenarios[name] = new DriveSource(ScenarioFile.InCode(name, scenario));
        return Scenario(name);
    }

    /// <summary>Adds a built-in tracker or a tracker file, which may name a program. A study without any has the default one.</summary>
    public StudyBuilder Tracker(string nameOrPath) => Append("trackers", nameOrPath);

    /// <summary>Adds a tracker of your own.</summary>
    /// <param name="name">What the figures call it.</param>
    /// <param name="create">Makes a new one for each run. It is called on several threads at once.</param>
    public StudyBuilder Tracker(string name, Func<Rig, ITracker> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        return Tracker(name, [], (rig, _) => create(rig));
    }

    /// <summary>Adds a tracker of your own whose settings the study can vary, by paths such as <c>tracker.settings.q</c>.</summary>
    /// <param name="name">What the figures call it.</param>
    /// <param name="settings">Its settings before any change.</param>
    /// <param name="create">Makes a new one for each run, with that run's settings. It is called on several threads at once.</param>
    public StudyBuilder Tracker(string name, JsonObject settings, Func<Rig, JsonObject, ITracker> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        subjects.Trackers[name] = TrackerFile.InCode(name, new CodeTracker(name, create, settings));
        return Tracker(name);
    }

    /// <summary>Sets the number of seeds for each combination, which is 100 otherwise, and the first of them.</summary>
    public StudyBuilder Runs(int count, int firstSeed = 1) => With("runs", count).With("seed", firstSeed);

    /// <summary>Adds a subset of the sensors; with no id, all of them.</summary>
    public StudyBuilder Sensors(params string[] ids) => Append("sensors", new JsonArray([.. ids.Select(id => (JsonNode)id)]));

    /// <summary>Gives a path, such as <c>sensors.lidar.detectionProbability</c>, a value in every run.</summary>
    public StudyBuilder Set(string path, JsonNode? value) => Put("set", path, value?.DeepClone());

    /// <summary>Runs every combination with each of these values of a path.</summary>
    public StudyBuilder Sweep(string path, params JsonNode?[] values) =>
        Put("sweep", path, new JsonArray([.. values.Select(value => value?.DeepClone())]));

    /// <summary>Draws a path's value for each run, evenly from a range.</summary>
    public StudyBuilder Draw(string path, double low, double high) =>
        Put("draw", path, new JsonObject { ["uniform"] = new JsonArray(low, high) });

    /// <summary>Adds a metric that the figures would not have otherwise, such as <c>targets.lead.rmse.lateral</c>.</summary>
    public StudyBuilder Metric(string name) => Append("metrics", name);

    /// <summary>Adds a requirement, which must be shown with 95% confidence for <see cref="StudyResult.Passed"/>.</summary>
    /// <param name="metric">The metric.</param>
    /// <param name="atMost">The upper limit. Give this or <paramref name="atLeast"/>.</param>
    /// <param name="atLeast">The lower limit.</param>
    /// <param name="percentOfRuns">The share of runs that must meet the limit; if absent, the mean must.</param>
    /// <param name="tracker">The one tracker that it is for; all if absent.</param>
    public StudyBuilder Require(
        string metric, double? atMost = null, double? atLeast = null, double? percentOfRuns = null, string? tracker = null) =>
        Append("requirements", new JsonObject
        {
            ["metric"] = metric,
            ["atMost"] = atMost,
            ["atLeast"] = atLeast,
            ["percentOfRuns"] = percentOfRuns,
            ["where"] = tracker is null ? [] : new JsonObject { ["tracker"] = tracker },
        });

    /// <summary>Sets any key of a study file, such as <c>cutoff</c>, <c>rigs</c> or <c>breakingPoints</c>.</summary>
    public StudyBuilder With(string key, JsonNode? value)
    {
        keys[Spelling.Find(key, keys.Select(member => member.Key)) ?? key] = value?.DeepClone();
        return this;
    }

    /// <summary>Reads the files that the study names, and checks every combination.</summary>
    /// <exception cref="InputException">A file or a value cannot be used.</exception>
    public Study Build()
    {
        var study = JsonInput.Bind(keys, JsonFormat.Of<StudyFile>(StudiesJson.Default), Source);
        study.InCode = subjects;
        return new Study(StudyPlan.Of(study, Source));
    }

    private StudyBuilder Append(string key, JsonNode item)
    {
        (keys[key] ??= new JsonArray()).AsArray().Add(item);
        return this;
    }

    private StudyBuilder Put(string key, string path, JsonNode? value)
    {
        (keys[key] ??= new JsonObject())[path] = value;
        return this;
    }
}

/// <summary>The scenarios and trackers that a study's names stand for, where they are objects and not files.</summary>
internal sealed class CodeSubjects
{
    public Dictionary<string, DriveSource> Scenarios { get; } = [];

    public Dictionary<string, TrackerFile> Trackers { get; } = [];
}
