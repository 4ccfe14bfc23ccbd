using System.Globalization;
using System.Text.Json;
using Fusim.Fusion;
using Fusim.Simulation;

namespace Fusim.Metrics.Tests;

[Category("Reference")]
public class ReferenceScoreTests
{
    [TestCase("highway")]
    [TestCase("junction")]
    public void Scores_equal_those_of_TrackEval_and_Stone_Soup(string scene)
    {
        var truth = Read(Repository.Reference("recordings", scene, "truth.csv")).Select(rows =>
            new TruthFrame(
                rows.Key, [.. rows.Select(v => new TruthObject(FormattableString.Invariant($"{v[1]}"), v[2], v[3], v[4], v[5]))]));
        var tracks = Read(Repository.Reference("metrics", scene, "tracks.csv")).Select(rows =>
            new TrackFrame(rows.Key, [.. rows.Select(v => new Track((long)v[1], v[2], v[3], v[4], v[5]))]));
        var expected = JsonSerializer.Deserialize<Dictionary<string, double>>(
            File.ReadAllText(Repository.Reference("metrics", scene, "expected.json")))!;

        var flat = Scorer.Score(truth, tracks).Flatten();

        Assert.That(expected, Has.Count.EqualTo(10));
        foreach (var (name, value) in expected)
            Assert.That(flat[name], Is.EqualTo(value).Within(1e-6), name);
    }

    private static IEnumerable<IGrouping<Timestamp, double[]>> Read(string path) => File.ReadLines(path).Skip(1)
        .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
        .GroupBy(values => Timestamp.FromSeconds(values[0]));
}
