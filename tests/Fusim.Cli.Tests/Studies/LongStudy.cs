using Fusim.Studies;

namespace Fusim.Cli.Tests;

/// <summary>A study that takes long enough to be interrupted, and the runs.csv that it gives when it is not.</summary>
internal sealed class LongStudy : IDisposable
{
    private const string Keys = """
        "runs": 400, "trackers": ["default", "ukf-ctrv"], "sweep": { "sensors.lidar.detectionProbability": [1, 0.6] },
        "draw": { "sensors.radar.noiseScale": { "uniform": [1, 2] } }
        """;

    private static readonly Lazy<string> Undisturbed = new(() =>
    {
        using var study = new LongStudy();
        Cli.Ok([.. study.Command, "--jobs", "1"]);
        return study.Table;
    });

    private readonly TempFolder folder = new();

    public LongStudy() => Command = ["study", SmallStudy.Write(folder, Keys), "--out", Out];

    public string[] Command { get; }

    public string Out => folder.PathTo("it's 100%j $HOME");

    public long SavedBytes => Journal.FilesIn(Out).Sum(file => new FileInfo(file).Length);

    private string Table => File.ReadAllText(Path.Combine(Out, "runs.csv"));

    public void AssertUndisturbed() => Assert.That(Table, Is.EqualTo(Undisturbed.Value));

    public void Dispose() => folder.Dispose();
}
