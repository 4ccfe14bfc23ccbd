namespace Fusim.Cli.Tests;

/// <summary>Both starters as init writes them, the C++ one built, and a study of them beside the default tracker.</summary>
internal sealed class StarterStudy : IDisposable
{
    public StarterStudy()
    {
        Toolchain.Need("python3", "c++");
        Folder = new TempFolder();
        Cli.Ok("init", "tracker-python", "--out", Python);
        string build = (string)Cli.Ok("init", "tracker-cpp", "--out", Folder.Path, "--json").Json["build"]!;
        var built = Executable.Run("sh", "-c", $"{build} -Wall -Wextra -Werror");
        Assert.That(built.Status, Is.Zero, built.Error);
        Folder.Write("study.json", """
            {
              "scenario": "turn", "runs": 4, "set": { "duration": 4, "tracker.timeoutSeconds": 120 },
              "trackers": ["default", "mine.json", "tracker-cpp.json"]
            }
            """);
    }

    public TempFolder Folder { get; }

    public string Python => Folder.PathTo("mine.json");

    /// <summary>The command for the study, into a folder of this name.</summary>
    public string[] Command(string name, params string[] options) =>
        ["study", Folder.PathTo("study.json"), "--out", Folder.PathTo(name), .. options];

    public string RunsOf(string name) => Folder.PathTo(name, "runs.csv");

    public void Dispose() => Folder.Dispose();
}
