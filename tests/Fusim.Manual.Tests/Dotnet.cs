using System.Diagnostics;

namespace Fusim.Manual.Tests;

/// <summary>What a program gave, run as a process of its own.</summary>
internal sealed record Dotnet(int Status, string Output, string Error)
{
    /// <summary>The built command, beside these tests.</summary>
    public static string Fusim { get; } = Path.Combine(AppContext.BaseDirectory, "Fusim.Cli.dll");

    public static async Task<Dotnet> Run(string folder, params IEnumerable<string> arguments)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        string[] texts = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new Dotnet(process.ExitCode, texts[0].ReplaceLineEndings("\n"), texts[1]);
    }
}
