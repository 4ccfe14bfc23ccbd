using System.Diagnostics;
using System.Text.Json.Nodes;
using Fusim.Formats;

namespace Fusim.Experiments;

/// <summary>What the line protocol costs: whole <c>fusim study</c> processes with tracker programs that do nothing, or little.</summary>
internal sealed class ProtocolSpeedExperiment : IExperiment
{
    private const string IdleC = """
        #include <stdio.h>
        #include <string.h>
        int main() {
          char* line = 0;
          for (size_t size = 0; getline(&line, &size, stdin) > 0;)
            if (strstr(line, "\"type\":\"tracks\"")) puts("{\"tracks\":[]}"), fflush(stdout);
        }
        """;

    private const string IdlePython = """
        import json, sys
        for line in sys.stdin:
            if json.loads(line)["type"] == "tracks":
                print('{"tracks":[]}', flush=True)
        """;

    private static readonly string Command = Path.Combine(AppContext.BaseDirectory, "Fusim.Cli.dll");

    public string Name => "protocol-speed";

    public string Run(Folders folders)
    {
        using var work = new StudyFolder();
        File.WriteAllText(work.PathTo("idle.cpp"), IdleC);
        File.WriteAllText(work.PathTo("idle.py"), IdlePython);
        File.WriteAllText(work.PathTo("study.json"), """{ "scenario": "turn" }""");
        Execute("dotnet", Command, "init", "tracker-python", "--out", work.PathTo("python.json"));
        Execute("dotnet", Command, "init", "tracker-cpp", "--out", work.PathTo("cpp.json"));
        foreach (string name in (string[])["idle", "cpp"])
            Execute("c++", "-std=c++17", "-O2", "-o", work.PathTo(name), work.PathTo($"{name}.cpp"));

        string Program(string name, params string[] command)
        {
            var file = new JsonObject { ["command"] = new JsonArray([.. command.Select(word => (JsonNode)word)]) };
            File.WriteAllText(work.PathTo(name), file.ToJsonString());
            return work.PathTo(name);
        }

        double duration = ScenarioFile.Load("turn").Duration;
        string Row(string label, string tracker, int runs)
        {
            long start = Stopwatch.GetTimestamp();
            Execute(
                "dotnet", Command, "study", work.PathTo("study.json"), "--tracker", tracker, "--out", work.PathTo("out"), "--restart",
                "--runs", $"{runs}", "--jobs", "1");
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            return $"| {label} | {runs} | {seconds:F1} | {runs * duration / seconds:N0} |";
        }

        return $"""
            # Speed of the line protocol

            A study of `turn` ({duration} s) with one job, on {Environment.ProcessorCount} cores. The time is that of the whole
            `fusim study` process on the clock, from its start to its page. Each run is simulated and sent to the tracker, which is asked
            for ten frames a second, and those are scored.

            | tracker | runs | seconds | times faster than real time |
            | --- | ---: | ---: | ---: |
            {Row("a C program that does nothing", Program("idle-c.json", "./idle"), 500)}
            {Row("a Python program that only parses each line", Program("idle-python.json", "python3", "idle.py"), 500)}
            {Row("the C++ starter", work.PathTo("cpp.json"), 500)}
            {Row("the Python starter", work.PathTo("python.json"), 50)}
            {Row("`default` through `fusim serve`", Program("served.json", "dotnet", Command, "serve"), 500)}
            {Row("`default` in process", "default", 500)}
            """;
    }

    private static void Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} ended with status {process.ExitCode}.");
    }
}
