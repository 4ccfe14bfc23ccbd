using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Fusim.Formats;

namespace Fusim.Experiments;

/// <summary>The time and peak memory of the whole <c>fusim study</c> process, as GNU time reports them.</summary>
internal sealed class StudySpeedExperiment : IExperiment
{
    private const int Runs = 10_000;

    public string Name => "study-speed";

    public string Run(Folders folders)
    {
        using var work = new StudyFolder();
        const string Turn = """{ "scenario": "turn" }""";
        const string Short = """{ "scenario": "turn", "trackers": ["ukf-ctrv"], "set": { "duration": 0.5 } }""";
        Cost one = Measure(work, Turn, Runs, 1), two = Measure(work, Turn, Runs, 2);
        Cost few = Measure(work, Short, 10_000, 2), many = Measure(work, Short, 100_000, 2);
        double simulated = Runs * ScenarioFile.Load("turn").Duration;
        return $"""
            # Speed and memory of a study

            The whole `fusim study` process, from its start to its page, on {Environment.ProcessorCount} cores of {Processor()}.

            {Runs:N0} runs of `turn` with the default tracker, each simulated, tracked and scored:

            | jobs | seconds | CPU seconds | throughput | simulated seconds for each CPU second |
            | ---: | ---: | ---: | ---: | ---: |
            | 1 | {one.Seconds:F1} | {one.CpuSeconds:F1} | 1 | {simulated / one.CpuSeconds:N0} |
            | 2 | {two.Seconds:F1} | {two.CpuSeconds:F1} | {one.Seconds / two.Seconds:F2} | {simulated / two.CpuSeconds:N0} |

            The first half second of `turn` with `ukf-ctrv`, on two jobs:

            | runs | seconds | peak memory | ratio |
            | ---: | ---: | ---: | ---: |
            | 10,000 | {few.Seconds:F1} | {few.Megabytes:F0} MB | 1 |
            | 100,000 | {many.Seconds:F1} | {many.Megabytes:F0} MB | {many.Megabytes / few.Megabytes:F2} |
            """;
    }

    private static string Processor() =>
        File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1]
        ?? $"{RuntimeInformation.ProcessArchitecture}";

    private static Cost Measure(StudyFolder work, string study, int runs, int jobs)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "Fusim.Cli.dll");
        string file = work.PathTo("study.json"), cost = work.PathTo("cost.txt");
        File.WriteAllText(file, study);
        string[] args =
        [
            "-f", "%e %U %S %M", "-o", cost,
            "dotnet", program, "study", file, "--out", work.PathTo("out"), "--restart", "--runs", $"{runs}", "--jobs", $"{jobs}",
        ];
        using var process = Process.Start(new ProcessStartInfo("/usr/bin/time", args) { RedirectStandardOutput = true })!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"fusim study ended with status {process.ExitCode}.");

        double[] figures = [.. File.ReadAllText(cost).Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        return new Cost(figures[0], figures[1] + figures[2], figures[3] / 1024);
    }

    private sealed record Cost(double Seconds, double CpuSeconds, double Megabytes);
}
