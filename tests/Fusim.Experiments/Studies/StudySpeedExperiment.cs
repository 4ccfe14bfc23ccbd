using System.Diagnostics;
using System.Formats.Tar;
using System.Globalization;
using System.Runtime.InteropServices;
using Fusim.Formats;
using MathNet.Numerics.Statistics;

namespace Fusim.Experiments;

/// <summary>The time and peak memory of the whole <c>fusim study</c> process, as GNU time reports them.</summary>
internal sealed class StudySpeedExperiment : IExperiment
{
    private const int Runs = 4000, Rounds = 3, BoxRuns = 60;

    // The first release, which is built from git's history.
    private const string Release = "a75f364";

    public string Name => "study-speed";

    public string Run(Folders folders)
    {
        using var work = new StudyFolder();
        const string Turn = """{ "scenario": "turn" }""";
        const string Boxes = """{ "scenario": "motorway", "set": { "traffic.vehicles": 20 } }""";
        const string Short = """{ "scenario": "turn", "trackers": ["ukf-ctrv"], "set": { "duration": 0.5 } }""";
        (string today, string release) = (Path.Combine(AppContext.BaseDirectory, "Fusim.Cli.dll"), BuildRelease(folders));
        Setup[] setups = [new(release, 1, IsPinned: true), new(today, 1, IsPinned: true), new(release, 1), new(today, 1), new(today, 2)];
        Cost[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => setups.Select(each => Measure(work, each, Turn, Runs)).ToArray())];
        double Seconds(int setup) => rounds.Select(round => round[setup].Seconds).Median();
        double Ratio(int setup, int against) => rounds.Select(round => round[against].Seconds / round[setup].Seconds).Median();
        string Row(Setup setup, int index) =>
            $"| {(setup.Program == today ? "today's" : $"the first release, commit {Release}")} | {setup.Jobs} "
            + $"| {(setup.IsPinned ? 1 : Environment.ProcessorCount)} | {Seconds(index):F1} "
            + $"| {rounds.Select(round => round[index].CpuSeconds).Median():F1} "
            + $"| {Runs * ScenarioFile.Load("turn").Duration / Seconds(index):N0} |";
        Cost boxes = Measure(work, new(today, 1), Boxes, BoxRuns);
        Cost few = Measure(work, new(today, 2), Short, 10_000), many = Measure(work, new(today, 2), Short, 100_000);
        return $"""
            # Speed and memory of a study

            These are the times of the whole `fusim study` process, from its start to its page, on
            {Environment.ProcessorCount} cores of {Processor()}.

            The study is {Runs:N0} runs of `turn` with the default tracker, each simulated, tracked and scored. The rows take turns,
            and each figure is the median of {Rounds} rounds. `taskset` holds a process to one core.

            | version | jobs | cores | seconds | CPU seconds | times real time |
            | --- | ---: | ---: | ---: | ---: | ---: |
            {string.Join('\n', setups.Select(Row))}

            | comparison | ratio of runs a second |
            | --- | ---: |
            | today's over the first release, on one core | {Ratio(1, 0):F2} |
            | today's over the first release, with one job and a free core | {Ratio(3, 2):F2} |
            | two cores over one core | {Ratio(4, 1):F2} |
            | two jobs over one job with a free core | {Ratio(4, 3):F2} |

            One job is faster with a free core, because .NET compiles the hot code there during the first seconds.

            On `motorway` with 20 vehicles, five sensors see only parts of each vehicle, among rails and posts. A study of {BoxRuns} runs on
            one job goes {BoxRuns * ScenarioFile.Load("motorway").Duration / boxes.Seconds:N0} times faster than real time.

            Memory hardly grows with the number of runs. This is the first half second of `turn` with `ukf-ctrv`, on two jobs:

            | runs | seconds | peak memory | ratio |
            | ---: | ---: | ---: | ---: |
            | 10,000 | {few.Seconds:F1} | {few.Megabytes:F0} MB | 1 |
            | 100,000 | {many.Seconds:F1} | {many.Megabytes:F0} MB | {many.Megabytes / few.Megabytes:F2} |
            """;
    }

    private static string BuildRelease(Folders folders)
    {
        string built = Path.Combine(folders.Root, "artifacts", "release", Release), program = Path.Combine(built, "Fusim.Cli.dll");
        if (File.Exists(program))
            return program;
        using var sources = new StudyFolder();
        Execute("git", "archive", "-o", sources.PathTo("release.tar"), Release);
        TarFile.ExtractToDirectory(sources.PathTo("release.tar"), sources.PathTo(""), overwriteFiles: false);
        Execute("dotnet", "build", sources.PathTo("src/Fusim.Cli"), "-o", built, "-p:RunAnalyzers=false", "--disable-build-servers");
        return program;
    }

    private static void Execute(string program, params string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', args)} ended with status {process.ExitCode}.\n{output}");
    }

    private static string Processor() =>
        File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1]
        ?? $"{RuntimeInformation.ProcessArchitecture}";

    private static Cost Measure(StudyFolder work, Setup setup, string study, int runs)
    {
        string file = work.PathTo("study.json"), cost = work.PathTo("cost.txt");
        File.WriteAllText(file, study);
        string[] args =
        [
            "-f", "%e %U %S %M", "-o", cost,
            .. setup.IsPinned ? ["taskset", "-c", "0"] : (string[])[],
            "dotnet", setup.Program, "study", file, "--out", work.PathTo(Path.GetRandomFileName()),
            "--runs", $"{runs}", "--jobs", $"{setup.Jobs}",
        ];
        Execute("/usr/bin/time", args);
        double[] figures = [.. File.ReadAllText(cost).Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        return new Cost(figures[0], figures[1] + figures[2], figures[3] / 1024);
    }

    private sealed record Setup(string Program, int Jobs, bool IsPinned = false);

    private sealed record Cost(double Seconds, double CpuSeconds, double Megabytes);
}
